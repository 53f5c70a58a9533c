using System.Data.Common;
using System.Security.Cryptography;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.Server.Hosting;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>The data folder in which <c>scenario --keep</c> leaves a scenario's journal.</summary>
internal sealed class KeptJournal(DataFolder folder, string path) : IDisposable
{
    /// <exception cref="CommandException">The folder cannot be used. That is known before anything is played.</exception>
    public static KeptJournal Open(string path, int scenarios)
    {
        if (scenarios > 1)
            throw CommandException.BadInput("--keep takes one scenario, since each starts from an empty exchange.");
        if (File.Exists(Path.Combine(path, Database.FileName)))
            throw CommandException.BadInput($"{path} has a journal already. Nothing was changed; choose another folder.");
        return new KeptJournal(DataFolder.Open(path, null), path);
    }

    /// <summary>A node that is started on the journal has its clock go on from the scenario's last time.</summary>
    public async Task WriteAsync(InlineVenue venue)
    {
        var founding = new Founding(ClockSetting.StartingAt(venue.Clock.Now, speed: 1), RandomNumberGenerator.GetBytes(Founding.SaltBytes));
        try
        {
            await JournalExport.WriteAsync(venue.Rows, founding, folder.Database);
        }
        catch (DbException failure)
        {
            throw CommandException.Failed($"The journal cannot be written in {path}: {failure.Message.TrimEnd('.')}. Delete it, and try again.");
        }
    }

    public void Dispose() => folder.Dispose();
}
