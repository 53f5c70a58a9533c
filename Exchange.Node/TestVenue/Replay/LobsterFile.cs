using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Exchange.Node.TestVenue.Replay;

/// <summary>Reads a plain or gzipped file of comma-separated numbers, row by row, and words its faults.</summary>
internal sealed class LobsterFile : IDisposable
{
    /// <summary>Room for more than a thousand price levels.</summary>
    public const int MaxLineBytes = 65_536;

    private readonly string _path;
    private readonly int _maxRows;
    private readonly Stream _stream;
    private readonly byte[] _buffer = new byte[MaxLineBytes + 1];
    private readonly List<Range> _fields = [];
    private int _start;
    private int _end;

    public LobsterFile(string path, int maxRows)
    {
        (_path, _maxRows) = (path, maxRows);
        _stream = Open(path);
    }

    /// <summary>The number of the current line, from 1.</summary>
    public int Line { get; private set; }

    public int Columns => _fields.Count;

    public static CommandException Fault(string path, int line, int column, string cause) =>
        CommandException.BadInput($"{path}, line {line}, column {column}: {cause}.");

    /// <summary>Moves to the next row. Blank lines may only end the file.</summary>
    public bool Next()
    {
        int firstBlank = 0;
        while (ReadLine())
        {
            if (Line > _maxRows)
                throw Fault($"the file has more than {_maxRows:N0} lines, which is the limit");
            if (Columns > 1 || !Field(1).IsEmpty)
                return firstBlank == 0 ? true : throw Fault(_path, firstBlank, 1, "the line is blank");
            firstBlank = firstBlank == 0 ? Line : firstBlank;
        }
        return false;
    }

    public long Integer(int column, string name, long min = long.MinValue, long max = long.MaxValue)
    {
        if (!long.TryParse(Field(column), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value))
            throw Fault(column, $"the {name} '{Quote(column)}' is not a whole number of at most 18 digits");
        return value >= min && value <= max ? value : throw Fault(column, $"the {name} {value} is not from {min} to {max}");
    }

    public void RequireSeconds(int column)
    {
        if (!decimal.TryParse(Field(column), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _))
            throw Fault(column, $"the time '{Quote(column)}' is not a number of seconds{(Line == 1 ? "; LOBSTER files have no header" : "")}");
    }

    public CommandException Fault(int column, string cause) => Fault(_path, Line, column, cause);

    public void Dispose() => _stream.Dispose();

    private static Stream Open(string path)
    {
        FileStream? file = null;
        try
        {
            file = File.OpenRead(path);
            var magic = (file.ReadByte(), file.ReadByte());
            file.Position = 0;
            return magic switch
            {
                (0x1F, 0x8B) => new GZipStream(file, CompressionMode.Decompress),
                ('P', 'K') or ('7', 'z') => throw new NotSupportedException("it is an archive, so unpack it first"),
                _ => file,
            };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            file?.Dispose();
            string cause = Directory.Exists(path) ? "it is a folder"
                : e is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : e.Message.TrimEnd('.');
            throw CommandException.BadInput($"{path} cannot be read: {cause}.");
        }
    }

    private CommandException Fault(string cause) => CommandException.BadInput($"{_path}, line {Line}: {cause}.");

    private ReadOnlySpan<byte> Field(int column) => _buffer.AsSpan(_fields[column - 1]);

    // A quoted value is cut short and made printable, whatever the file holds.
    private string Quote(int column) => string.Concat(Field(column).ToArray().Take(24).Select(b => b is >= 0x20 and < 0x7F ? (char)b : '?'));

    private bool ReadLine()
    {
        Line++;
        int length;
        while ((length = _buffer.AsSpan(_start.._end).IndexOf((byte)'\n')) < 0 && Refill())
        {
        }
        if (_start == _end)
            return false;

        int first = _start, last = length < 0 ? _end : _start + length;
        _start = Math.Min(last + 1, _end);
        if (Line == 1 && _buffer.AsSpan(first..last).StartsWith(Encoding.UTF8.Preamble))
            first += Encoding.UTF8.Preamble.Length;
        var line = ((ReadOnlySpan<byte>)_buffer.AsSpan(first..last)).TrimEnd((byte)'\r');
        _fields.Clear();
        foreach (var field in line.Split((byte)','))
            _fields.Add((first + field.Start.Value)..(first + field.End.Value));
        return true;
    }

    private bool Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end == _buffer.Length)
            throw Fault($"the line is longer than {MaxLineBytes:N0} bytes, which is the limit");
        try
        {
            int read = _stream.Read(_buffer.AsSpan(_end));
            _end += read;
            return read > 0;
        }
        catch (InvalidDataException)
        {
            // Only with UseStrictValidation, set in Directory.Build.props, does a short stream end here and not in silence.
            throw Fault("the gzip data is cut short or damaged");
        }
        catch (IOException e)
        {
            throw Fault(e.Message.TrimEnd('.'));
        }
    }
}
