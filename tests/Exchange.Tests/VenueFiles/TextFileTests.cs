using System.Text;
using Exchange.Node;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.VenueFiles;

[Trait(Tier.Name, Tier.Fast)]
public sealed class TextFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", "")]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16LE", "")]
    [InlineData("utf-16LE", "\uFEFF")]
    [InlineData("utf-16BE", "")]
    [InlineData("utf-16BE", "\uFEFF")]
    public void Unicode_is_read_with_or_without_a_mark_and_with_any_line_ends(string encoding, string mark) =>
        Assert.Equal("Sjømat\n€5\nb\n", Read(Encoding.GetEncoding(encoding).GetBytes(mark + "Sjømat\r\n€5\rb\n")));

    [Fact]
    public void Other_text_is_read_as_Windows_1252_with_a_warning()
    {
        var warnings = new List<string>();
        File.WriteAllBytes(folder["a.txt"], [.. "Sj"u8, 0xF8, .. "mat "u8, 0x80]);

        Assert.Equal("Sjømat €", TextFile.Read(folder["a.txt"], new Place("a.txt"), new Node.VenueFiles.Faults(warnings.Add)));
        Assert.Equal(["a.txt: the file is not UTF-8 and was read as Windows-1252; check its accented letters"], warnings);
    }

    [Fact]
    public void Mixed_encodings_are_refused()
    {
        AssertRefused("the file is UTF-8 but for a character on line 2; type it again and save the file as UTF-8", [.. "Société\r\nSj"u8, 0xF8]);
        AssertRefused("the file starts as Unicode text but does not go on as such; save it again as UTF-8", [.. "\uFEFFSj"u8, 0xF8]);
    }

    [Fact]
    public void Binary_files_are_refused()
    {
        AssertRefused("the file is binary, not text in UTF-8, UTF-16 or Windows-1252", [0x7F, .. "ELF"u8, 2, 1, 1, 0]);
        AssertRefused("the file is a workbook or an archive, not text; save it as CSV or plain text", [.. "PK"u8, 3, 4, 20, 0]);
    }

    [Fact]
    public void Size_limit_is_inclusive()
    {
        byte[] bytes = [.. Enumerable.Repeat((byte)'a', TextFile.MaxBytes)];

        Assert.Equal(TextFile.MaxBytes, Read(bytes).Length);
        AssertRefused("the file is larger than 16 MiB", [.. bytes, (byte)'a']);
    }

    [Fact]
    public void Missing_file_and_folder_are_told_apart()
    {
        Assert.Equal($"{folder["none"]}: there is no such file", Assert.Throws<CommandException>(() => TextFile.Read(folder["none"])).Message);
        Assert.Equal($"{folder.Path}: this is a folder, not a file", Assert.Throws<CommandException>(() => TextFile.Read(folder.Path)).Message);
    }

    private string Read(byte[] bytes)
    {
        File.WriteAllBytes(folder["a.txt"], bytes);
        return TextFile.Read(folder["a.txt"]);
    }

    private void AssertRefused(string cause, byte[] bytes) =>
        Assert.Equal($"{folder["a.txt"]}: {cause}", Assert.Throws<CommandException>(() => Read(bytes)).Message);
}
