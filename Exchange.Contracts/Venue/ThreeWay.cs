namespace Exchange.Contracts;

/// <summary>Takes a new version of a venue file's row into the journal without undoing what an operator has changed since the last.</summary>
internal static class ThreeWay
{
    /// <summary>The current record, with each field that differs between the two files taken from the new one.</summary>
    public static T Merge<T>(T current, T oldFile, T newFile) where T : class
    {
        var constructor = typeof(T).GetConstructors().Single();
        var fields = constructor.GetParameters()
            .Select(parameter => typeof(T).GetProperty(parameter.Name!)!)
            .Select(field => field.GetValue(Equals(field.GetValue(oldFile), field.GetValue(newFile)) ? current : newFile));
        return (T)constructor.Invoke([.. fields]);
    }
}
