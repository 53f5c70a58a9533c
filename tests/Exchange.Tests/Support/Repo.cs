namespace Exchange.Tests.Support;

/// <summary>Finds the checkout and the optional data beside it.</summary>
internal static class Repo
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A file or folder of other people's data in ../shared. Without it the test skips.</summary>
    public static string Shared(params string[] parts)
    {
        string path = Path.GetFullPath(PathOf(["..", "shared", .. parts]));
        Require(Path.Exists(path), $"../shared/{string.Join('/', parts)} is not there");
        return path;
    }

    /// <summary>Skips the test for want of something, except in CI, where that is a failure.</summary>
    public static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Skip.IfNot(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Exchange.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
