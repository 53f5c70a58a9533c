namespace Exchange.Actors.Sessions.Fix;

/// <summary>
/// Frames the stream of a member that is logged on. FIX has a garbled message ignored, and asked for again once the
/// next one shows the gap. Garbled bytes are passed on as a frame of their own, so that the rate limit paces them too.
/// </summary>
internal static class FixGarbled
{
    /// <summary>The most bytes that are ignored in a row.</summary>
    public const int MaxBytes = 64 * 1024;

    private const int LongestBeginString = 11;

    private static ReadOnlySpan<byte> AnyStart => "8=FIX"u8;

    /// <summary>
    /// The length of the first message or run of garbled bytes. It is 0 if more bytes are needed, or if
    /// <paramref name="fault"/> says why the connection has to end.
    /// </summary>
    public static int Measure(ReadOnlySpan<byte> bytes, out string? fault)
    {
        int length = FixFramer.Measure(bytes, out fault, out var extent);
        if (fault is null || extent.IsTooLong)
            return length;

        fault = null;
        if (extent.Length > 0)
            return extent.Length;
        if (bytes.StartsWith(AnyStart))
        {
            int end = bytes.IndexOf(FixWriter.Soh);
            if (end < 0 && bytes.Length < LongestBeginString)
                return 0;
            if (end > 0 && IsOtherVersion(bytes[AnyStart.Length..end]))
            {
                fault = $"BeginString (8) must be {FixDictionary.BeginString}";
                return 0;
            }
        }
        return UpToNextStart(bytes);
    }

    /// <summary>What is wrong with a frame that <see cref="Measure"/> gave, if it is garbled.</summary>
    public static string? Fault(ReadOnlySpan<byte> frame) =>
        FixFramer.Measure(frame, out string? fault) > 0 ? null : fault ?? "the message is shorter than it says";

    private static bool IsOtherVersion(ReadOnlySpan<byte> suffix) =>
        suffix is [(byte)'.', _, (byte)'.', _] or [(byte)'T', (byte)'.', _, (byte)'.', _]
        && !suffix.SequenceEqual(".4.2"u8);

    // The last few bytes may be the beginning of a start that has yet to arrive in full.
    private static int UpToNextStart(ReadOnlySpan<byte> bytes)
    {
        int at = 1;
        while (at < bytes.Length && !bytes[at..].StartsWith(AnyStart) && !AnyStart.StartsWith(bytes[at..]))
            at++;
        return at;
    }
}
