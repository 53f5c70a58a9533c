using System.Reflection;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Tests.Actors.Journal;

[Trait(Tier.Name, Tier.Fast)]
public sealed class StoredFormatTests
{
    /// <summary>A line may be added to the file, and a name may change on both sides. Nothing else may, or old journals would read differently.</summary>
    [Fact]
    public void Every_stored_field_and_enum_value_has_its_recorded_number()
    {
        var lines = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (number, type) in Records.Types)
        {
            lines.Add($"{type.Name} is record {number}");
            Describe(type, lines);
        }

        string path = Repo.PathOf("tests", "journals", "schema.txt");
        if (Environment.GetEnvironmentVariable("EXCHANGE_ADD_TO_SCHEMA") == "1")
            File.WriteAllLines(path, new SortedSet<string>([.. lines, .. File.ReadAllLines(path)], StringComparer.Ordinal));
        Assert.Empty(File.ReadAllLines(path).Except(lines));
        Assert.Empty(lines.Except(File.ReadAllLines(path)));
    }

    [Fact]
    public void A_record_from_a_newer_version_is_refused_by_number() => Assert.Equal(
        "record type 65535 is unknown, so it was written by a newer version",
        Assert.Throws<JournalFormatException>(() => RowFormat.Open(RowFormat.Seal([0xcd, 0xff, 0xff, 0x90])).ToList()).Message);

    [Fact]
    public void A_row_is_a_version_a_checksum_and_numbered_records()
    {
        var records = new System.Buffers.ArrayBufferWriter<byte>();
        Records.Write(records, new Accepted(new Timestamp(5), new OrderId(7)));

        Assert.Equal("14920507", Convert.ToHexString(records.WrittenSpan));
        // The check value of CRC-32C, little-endian.
        Assert.Equal("01839206E3", Convert.ToHexString(RowFormat.Seal("123456789"u8), 0, 5));
    }

    private static void Describe(Type type, SortedSet<string> lines)
    {
        type = Nullable.GetUnderlyingType(type) ?? type.GetElementType() ?? type;
        if (type.IsEnum && type.Namespace.StartsWith("Exchange", StringComparison.Ordinal))
            lines.UnionWith(Enum.GetNames(type).Select(name => $"{type.Name}.{name} = {(Enum)Enum.Parse(type, name):D}"));
        foreach (var field in type.GetProperties())
        {
            if (field.GetCustomAttribute<KeyAttribute>() is { } key && lines.Add($"{type.Name}[{key.IntKey:D2}] {field.Name}: {NameOf(field.PropertyType)}"))
                Describe(field.PropertyType, lines);
        }
    }

    private static string NameOf(Type type) => Nullable.GetUnderlyingType(type) is { } value ? $"{value.Name}?" : type.Name;
}
