using System.ComponentModel;
using System.Diagnostics;
using Spectre.Console;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The visitor's default browser.</summary>
internal static class Browser
{
    /// <summary>Whether a person is at this machine's screen, and not a script or a remote shell.</summary>
    public static bool IsWanted(TextWriter output) => new AnsiConsoleOutput(output).IsTerminal && !IsSet("CI") && !IsSet("SSH_CONNECTION")
        && (OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() || IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY"));

    public static void Open(string address)
    {
        // The browser runs silenced in the background, so it neither writes over the demo's screen nor ends with Ctrl+C.
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo(address) { UseShellExecute = true }
            : new ProcessStartInfo("/bin/sh", ["-c", "\"$0\" \"$1\" >/dev/null 2>&1 &", OperatingSystem.IsMacOS() ? "open" : "xdg-open", address]);
        try
        {
            Process.Start(start)?.Dispose();
        }
        catch (Win32Exception)
        {
            // If no browser starts, the user can open the address that is on the screen.
        }
    }

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
