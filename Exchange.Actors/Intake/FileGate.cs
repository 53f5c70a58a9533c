using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Intake;

/// <summary>
/// Decides whether a supervisor takes in the files that a node offers. It decides in the supervisor's own turn,
/// so two nodes that start together with different files cannot undo each other.
/// </summary>
/// <param name="review">Compares files with what the supervisor has, and changes nothing.</param>
/// <param name="take">Takes in files that have no fault.</param>
/// <param name="emit">Journals an event, and applies it to <see cref="History"/>.</param>
internal sealed class FileGate<TFiles>(Func<TFiles, FileReview> review, Action<TFiles> take, Action<FilesTaken> emit)
    where TFiles : class, IFileOffer
{
    private const int MaxHeld = 16;

    // Held files are not journaled: a node offers its files again when it finds that they are no longer here.
    private readonly OrderedDictionary<string, TFiles> _held = [];

    public FileHistory History { get; } = new();

    /// <summary>The answer to a node's request about its files, or null if the request is about something else.</summary>
    public object? Answer(object request) => request switch
    {
        TFiles files => Offer(files, isRenewal: false),
        RenewOffer { Files: TFiles files } => Offer(files, isRenewal: true),
        GetHoldState query => new HoldState(_held.ContainsKey(query.Code)),
        _ => null,
    };

    /// <summary>Takes in files that were held back, whatever their age and the doubts about them.</summary>
    /// <param name="renew">Brings the offer up to date, since it may have waited for hours.</param>
    /// <returns>The cause, if it refuses.</returns>
    public string? Confirm(ConfirmFiles confirm, Func<TFiles, TFiles>? renew = null)
    {
        if (!_held.TryGetValue(confirm.Code, out var files))
            return $"No files are held back as {confirm.Code}. The alerts give the code of any that are.";
        var found = review(files);
        if (found.Faults.Length > 0)
            return FileReview.Some(found.Faults);
        if (found.LeftOut.Length > 0 && files.Versions!.All(History.IsInForce))
            return FileReview.Some(found.LeftOut);

        _held.Remove(confirm.Code);
        Take(renew?.Invoke(files) ?? files);
        return null;
    }

    private object Offer(TFiles files, bool isRenewal)
    {
        var found = review(files);

        // Files that were held back once must not come in later by themselves, in place of those that were taken meanwhile.
        if (isRenewal && found.Hold(files, History) is null && !files.Versions!.All(History.IsInForce))
            found = found with { Doubts = ["These files were held back earlier."] };
        bool cannotWait = files.Versions is null || found.IsFirst;
        if (cannotWait && found.Faults.Length + found.LeftOut.Length > 0)
            return new Declined(FileReview.Some([.. found.Faults, .. found.LeftOut]));

        var held = files.Versions is null ? null : found.Hold(files, History);
        if (held is null)
            Take(files);
        if ((held ?? found.Remainder(files)) is not { } answer)
            return new Done();

        _held[answer.Code] = files;
        if (_held.Count > MaxHeld)
            _held.RemoveAt(0);
        return answer;
    }

    private void Take(TFiles files)
    {
        take(files);
        if (files.Versions?.Where(version => !History.IsInForce(version)).ToArray() is not [_, ..] changed)
            return;
        emit(new FilesTaken(changed));

        // The reasons for holding other files may no longer be true, so their nodes have to offer them again.
        _held.Clear();
    }
}
