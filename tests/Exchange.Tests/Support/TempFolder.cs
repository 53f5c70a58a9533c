namespace Exchange.Tests.Support;

internal sealed class TempFolder : IDisposable
{
    // Logs are searched for passwords such as test-a, which the prefix and a random letter must not spell.
    public string Path { get; } = Directory.CreateTempSubdirectory("exchange-tests-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>A folder with a copy of the test venue's files.</summary>
    public static TempFolder WithTestVenue()
    {
        var folder = new TempFolder();
        foreach (string file in Directory.GetFiles(Repo.PathOf("tests", "venue")))
            File.Copy(file, folder[System.IO.Path.GetFileName(file)]);
        return folder;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
