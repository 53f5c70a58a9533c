using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Journal;

[Trait(Tier.Name, Tier.Fast)]
public sealed class RowFormatTests
{
    [Fact]
    public void Any_one_flipped_bit_of_a_row_is_mended_and_no_two_are()
    {
        byte[] sound = RowFormat.Seal([.. Enumerable.Range(0, 37).Select(index => (byte)(index * 59))]);
        byte[] Flipped(params int[] bits)
        {
            byte[] row = [.. sound];
            Array.ForEach(bits, bit => row[bit / 8] ^= (byte)(1 << (bit % 8)));
            return row;
        }

        for (int bit = 0; bit < sound.Length * 8; bit++)
        {
            Assert.True(RowFormat.IsDamaged(Flipped(bit)));
            Assert.Equal(sound, RowFormat.WithOneBitMended(Flipped(bit)));
            Assert.All(Enumerable.Range(0, bit), other => Assert.Null(RowFormat.WithOneBitMended(Flipped(bit, other))));
        }
    }
}
