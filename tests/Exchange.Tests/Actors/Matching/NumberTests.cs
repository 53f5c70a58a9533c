namespace Exchange.Tests.Actors.Matching;

[Trait(Tier.Name, Tier.Fast)]
public class NumberTests
{
    [Theory]
    [InlineData("10", 1_000_000, "10")]
    [InlineData("0.00001", 1, "0.00001")]
    [InlineData("007.50", 750_000, "7.5")]
    [InlineData(".5", 50_000, "0.5")]
    [InlineData("5.", 500_000, "5")]
    [InlineData("1.2500000000000000000000", 125_000, "1.25")]
    [InlineData("430000", 43_000_000_000, "430000")]
    [InlineData("9999999999.99999", 999_999_999_999_999, "9999999999.99999")]
    public void A_price_is_read_and_written_exactly(string text, long raw, string written)
    {
        Assert.True(Price.TryParse(text, out var price));
        Assert.Equal((raw, written), (price.Raw, price.ToString()));
    }

    [Theory]
    [InlineData("1", 1)]
    [InlineData("100.00", 100)]
    [InlineData("4294967295", uint.MaxValue)]
    public void A_quantity_is_a_whole_number(string text, uint shares)
    {
        Assert.True(Quantity.TryParse(text, out var quantity));
        Assert.Equal(shares, quantity.Shares);
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("0")]
    [InlineData("0.0")]
    [InlineData("-1")]
    [InlineData("+1")]
    [InlineData(" 1")]
    [InlineData("1 ")]
    [InlineData("1,000")]
    [InlineData("1e3")]
    [InlineData("1.0.0")]
    [InlineData("NaN")]
    [InlineData("١")]
    [InlineData("1.000001")]
    [InlineData("10000000000")]
    [InlineData("18446744073709551617")]
    public void This_is_neither_a_price_nor_a_quantity(string text)
    {
        Assert.False(Price.TryParse(text, out _));
        Assert.False(Quantity.TryParse(text, out _));
    }

    [Theory, InlineData("1.5"), InlineData("4294967296"), InlineData("4294967297")]
    public void A_quantity_is_never_rounded_or_wrapped(string text) => Assert.False(Quantity.TryParse(text, out _));

    [Fact]
    public void Quantity_arithmetic_throws_rather_than_wraps()
    {
        Assert.Throws<OverflowException>(() => new Quantity(uint.MaxValue) + new Quantity(1));
        Assert.Throws<OverflowException>(() => new Quantity(1) - new Quantity(2));
    }

    [Theory]
    [InlineData("9223372036854775807", long.MaxValue, true)]
    [InlineData("9223372036854775808", long.MaxValue, false)]
    [InlineData("5", 5, true)]
    [InlineData("6", 5, false)]
    [InlineData("0", 0, true)]
    public void Fixed_point_reads_up_to_its_maximum(string text, long max, bool read) => Assert.Equal(read, FixedPoint.TryParse(text, 0, max, out _));

    [Fact]
    public void Fixed_point_agrees_with_decimal_and_reads_back_what_it_writes()
    {
        var random = new Random(1);
        for (int i = 0; i < 2_000; i++)
        {
            long scaled = random.NextInt64() >> random.Next(64);

            Assert.Equal(scaled / 100_000m, FixedPoint.ToDecimal(scaled, 5));
            Assert.Equal(-scaled / 100_000m, FixedPoint.ToDecimal(-scaled, 5));
            Assert.True(FixedPoint.TryParse(FixedPoint.Format(scaled, 5), 5, long.MaxValue, out long read));
            Assert.Equal(scaled, read);
        }
    }
}
