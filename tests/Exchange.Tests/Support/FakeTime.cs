namespace Exchange.Tests.Support;

/// <summary>Steps one program's wall clock with libfaketime. As on a real machine, the monotonic clock does not step.</summary>
internal sealed class FakeTime : IDisposable
{
    private static readonly string Library = (Directory.Exists("/usr/lib") ? Directory.GetDirectories("/usr/lib", "*-linux-gnu") : [])
        .Select(folder => Path.Combine(folder, "faketime", "libfaketimeMT.so.1")).FirstOrDefault(File.Exists);

    private readonly TempFolder _folder;

    public FakeTime()
    {
        Repo.Require(Library is not null, "libfaketime is not installed");
        _folder = new TempFolder();
        Set("+0");
    }

    public string[] Launcher =>
    [
        "env", $"LD_PRELOAD={Library}", $"FAKETIME_TIMESTAMP_FILE={_folder["offset"]}", "FAKETIME_CACHE_DURATION=1",
        "FAKETIME_DONT_FAKE_MONOTONIC=1", "FAKETIME_FORCE_MONOTONIC_FIX=0",
    ];

    /// <param name="offset">From the true time, such as +10h. A program that runs sees it within a second or two.</param>
    public void Set(string offset) => File.Move(_folder.Write("next", offset), _folder["offset"], overwrite: true);

    public void Dispose() => _folder.Dispose();
}
