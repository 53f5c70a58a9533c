using System.Text;

namespace Exchange.Node.VenueFiles;

/// <summary>The one place where a file's bytes become text. Every line of the result ends in <c>\n</c>, whatever the file used.</summary>
internal static class TextFile
{
    public const int MaxBytes = 16 * 1024 * 1024;
    public const int MaxLineLength = 65_536;

    private static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16LittleEndian = new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16BigEndian = new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true);
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly Encoding[] Marked = [Utf8, Utf16LittleEndian, Utf16BigEndian];

    /// <exception cref="CommandException">The file is missing, unreadable, too large or not text.</exception>
    public static string Read(string path)
    {
        var faults = new Faults();
        return Read(path, new Place(path), faults) ?? throw faults.ToException();
    }

    /// <summary>The text, or null after a fault.</summary>
    public static string? Read(string path, Place place, Faults faults)
    {
        try
        {
            return Decode(ReadBytes(path), warning => faults.Warn(place, warning));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
        {
            faults.Add(place, failure switch
            {
                InvalidDataException => failure.Message,
                DecoderFallbackException => "the file starts as Unicode text but does not go on as such; save it again as UTF-8",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "this is a folder, not a file",
                _ => $"the file cannot be read: {failure.Message}",
            });
            return null;
        }
    }

    /// <summary>Faults the first line that is too long. Splitting one into cells or words takes many times its size.</summary>
    public static bool HasShortLines(string text, string source, Faults faults)
    {
        int number = 0;
        foreach (var line in text.AsSpan().Split('\n'))
        {
            number++;
            if (line.GetOffsetAndLength(text.Length).Length > MaxLineLength)
            {
                faults.Add(new Place(source, number), $"the line is longer than {MaxLineLength} characters");
                return false;
            }
        }
        return true;
    }

    // The mode is set at creation, so there is no moment at which others could open the file.
    public static FileStream CreateNew(string path, bool secret)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (secret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(path, options);
    }

    // A pipe has no length to ask for, so the limit is applied while reading.
    private static byte[] ReadBytes(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        var block = new byte[64 * 1024];
        while (file.Read(block) is > 0 and var count)
        {
            if (bytes.Length + count > MaxBytes)
                throw new InvalidDataException($"the file is larger than {MaxBytes >> 20} MiB");
            bytes.Write(block, 0, count);
        }
        return bytes.ToArray();
    }

    private static string Decode(byte[] bytes, Action<string> warn)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InvalidDataException("the file is a workbook or an archive, not text; save it as CSV or plain text");

        var encoding = EncodingOf(bytes);
        string text = encoding.GetString(bytes);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new InvalidDataException("the file is binary, not text in UTF-8, UTF-16 or Windows-1252");
        if (encoding == Windows1252)
        {
            RefuseMixture(bytes);
            warn("the file is not UTF-8 and was read as Windows-1252; check its accented letters");
        }

        // Ctrl-Z is the end-of-file mark that some Windows tools still append.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    // Windows-1252 text seldom forms UTF-8 sequences by chance. If it has many, reading it either way would garble some letters.
    private static void RefuseMixture(byte[] bytes)
    {
        string text = Encoding.UTF8.GetString(bytes);
        int stray = text.AsSpan().Count('\uFFFD');
        if (text.Count(c => !char.IsAscii(c)) - stray < stray)
            return;
        int line = text[..text.IndexOf('\uFFFD', StringComparison.Ordinal)].ReplaceLineEndings("\n").AsSpan().Count('\n') + 1;
        throw new InvalidDataException($"the file is UTF-8 but for a character on line {line}; type it again and save the file as UTF-8");
    }

    private static Encoding EncodingOf(byte[] bytes) => Marked.FirstOrDefault(encoding => bytes.AsSpan().StartsWith(encoding.Preamble)) ?? bytes switch
    {
        // Without a mark, UTF-16 shows in the zero halves of its first two letters.
        [> 0, 0, > 0, 0, ..] => Utf16LittleEndian,
        [0, > 0, 0, > 0, ..] => Utf16BigEndian,
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Utf8 : Windows1252,
    };
}
