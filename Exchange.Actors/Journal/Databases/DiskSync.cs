using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Exchange.Actors.Journal;

/// <summary>
/// Puts files on disk, and throws an <see cref="IOException"/> if that fails. On Unix, .NET's own flush ignores a failed sync,
/// and on macOS a plain sync leaves the data in the drive's cache.
/// </summary>
internal static class DiskSync
{
    private const int Interrupted = 4, Invalid = 22, MacFullSync = 51;

    private static readonly int NotSupported = OperatingSystem.IsLinux() ? 95 : 45;

    // The calls are looked up in the whole process, as SQLite's are, so the C library's file name does not matter.
    static DiskSync() => NativeLibrary.SetDllImportResolver(
        typeof(DiskSync).Assembly, (library, _, _) => library == "libc" ? NativeLibrary.GetMainProgramHandle() : 0);

    public static void Flush(FileStream file)
    {
        file.Flush();
        Flush(file.SafeFileHandle);
    }

    /// <summary>On Linux the file's times are left out, since they would cost a second write.</summary>
    public static void Flush(SafeFileHandle file)
    {
        if (OperatingSystem.IsWindows())
            RandomAccess.FlushToDisk(file);
        else
            Sync((int)file.DangerousGetHandle(), OperatingSystem.IsLinux() ? SyncData : SyncAll);
        GC.KeepAlive(file);
    }

    /// <summary>A file's new name is on disk only once its folder is. Windows has no such step.</summary>
    public static void FlushFolderOf(string file)
    {
        if (OperatingSystem.IsWindows())
            return;

        // A folder that may be written but not read, such as a drop box, cannot be opened to be synced.
        using var folder = new SafeFileHandle(Open(Encoding.UTF8.GetBytes($"{Path.GetDirectoryName(Path.GetFullPath(file))}\0"), 0), true);
        if (!folder.IsInvalid)
            Sync((int)folder.DangerousGetHandle(), SyncAll);
    }

    // A file system that has no sync, as some network ones do not, says so by one of two errors. That is no failed write.
    private static void Sync(int descriptor, Func<int, int> sync)
    {
        if (OperatingSystem.IsMacOS() && Control(descriptor, MacFullSync) == 0)
            return;
        int error;
        do
            error = sync(descriptor) == 0 ? 0 : Marshal.GetLastPInvokeError();
        while (error == Interrupted);
        if (error is not (0 or Invalid) && error != NotSupported)
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
    }

    [DllImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static extern int SyncData(int descriptor);

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int SyncAll(int descriptor);

    [DllImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static extern int Control(int descriptor, int command);

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
