using System.Buffers.Binary;
using System.Numerics;
using MessagePack;

namespace Exchange.Actors.Journal;

/// <summary>Ends every row, so that an actor's time never runs backwards, even across a restart.</summary>
[Stored(4), MessagePackObject]
internal readonly record struct ClockRead([property: Key(0)] Timestamp Time);

/// <summary>Stored bytes that cannot be read. Trying again will not help.</summary>
internal sealed class JournalFormatException(string cause) : Exception(cause);

/// <summary>A journal row or a snapshot: one byte of format version, the CRC-32C of the records, then the records.</summary>
internal static class RowFormat
{
    private const byte FormatVersion = 1;
    private const int HeaderBytes = 5;

    public static byte[] Seal(ReadOnlySpan<byte> records)
    {
        byte[] row = GC.AllocateUninitializedArray<byte>(HeaderBytes + records.Length);
        row[0] = FormatVersion;
        BinaryPrimitives.WriteUInt32LittleEndian(row.AsSpan(1), Checksum(records));
        records.CopyTo(row.AsSpan(HeaderBytes));
        return row;
    }

    public static IEnumerable<object> Open(byte[] row, Type? only = null) =>
        Fault(row) is { } fault ? throw new JournalFormatException(fault) : Records.Read(row.AsMemory(HeaderBytes), only);

    /// <summary>Why the bytes cannot be opened, if they cannot.</summary>
    public static string? Fault(byte[] row) =>
        row.Length < HeaderBytes ? "it is cut short"
        : HasFlippedVersion(row) ? "one bit of its format version has changed, so it is damaged"
        : row[0] != FormatVersion ? $"it has format version {row[0]}, and this program reads version {FormatVersion}"
        : BinaryPrimitives.ReadUInt32LittleEndian(row.AsSpan(1)) != Checksum(row.AsSpan(HeaderBytes)) ? "its checksum is wrong, so it is damaged"
        : null;

    /// <summary>Whether its bytes have changed since it was sealed. One that is merely newer has not been damaged.</summary>
    public static bool IsDamaged(byte[] row) => HasFlippedVersion(row) || (row is not [> FormatVersion, ..] && Fault(row) is not null);

    /// <summary>
    /// The row as it was sealed, if it differs from that in one bit. CRC-32C gives each such bit a
    /// difference of its own, which no two flipped bits share.
    /// </summary>
    public static byte[]? WithOneBitMended(byte[] row)
    {
        const uint Polynomial = 0x82F63B78;
        if (HasFlippedVersion(row))
            return Seal(row.AsSpan(HeaderBytes));
        if (row is not [FormatVersion, _, _, _, _, ..])
            return null;
        byte[] records = row[HeaderBytes..];
        uint difference = BinaryPrimitives.ReadUInt32LittleEndian(row.AsSpan(1)) ^ Checksum(records), ofBit = 1;
        for (long bit = records.Length * 8L - 1; bit >= 0 && !BitOperations.IsPow2(difference); bit--)
        {
            ofBit = (ofBit >> 1) ^ ((ofBit & 1) * Polynomial);
            if (ofBit != difference)
                continue;
            records[bit / 8] ^= (byte)(1 << (int)(bit % 8));
            return Seal(records);
        }
        return BitOperations.IsPow2(difference) ? Seal(records) : null;
    }

    /// <summary>As <see cref="Fault"/>, and it also looks for a type of record that this program does not know.</summary>
    public static string? FaultInDepth(byte[] row)
    {
        try
        {
            _ = Open(row, only: typeof(ClockRead)).Count();
            return null;
        }
        catch (JournalFormatException failure)
        {
            return failure.Message;
        }
    }

    // The checksum of version 1 leaves out the version. That of any later version must cover it, and so cannot pass here.
    private static bool HasFlippedVersion(byte[] row) => row.Length > HeaderBytes && BitOperations.IsPow2(row[0] ^ FormatVersion)
        && BinaryPrimitives.ReadUInt32LittleEndian(row.AsSpan(1)) == Checksum(row.AsSpan(HeaderBytes));

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte last in bytes)
            crc = BitOperations.Crc32C(crc, last);
        return ~crc;
    }
}
