using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using Exchange.Actors.Hosting;

namespace Exchange.Tests;

/// <summary>A subfolder may share its parent's namespace and need no <c>using</c>, so this goes by what the compiled types refer to.</summary>
public sealed class SubfolderTests
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value, code => code.OperandType);

    [Theory]
    [InlineData("Exchange.Contracts", typeof(Price))]
    [InlineData("Exchange.Actors", typeof(VenueHost))]
    public void No_folder_depends_on_itself_through_others(string project, Type sample)
    {
        var folders = Directory.GetFiles(Repo.PathOf(project), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => NamesIn(File.ReadAllText(file)).Select(name => (Name: name, Folder: Path.GetDirectoryName(Path.GetRelativePath(Repo.PathOf(project), file)))))
            .Distinct().ToDictionary();
        string FolderOf(Type type) => type.DeclaringType is { } outer ? FolderOf(outer) : folders.GetValueOrDefault($"{type.Namespace}.{type.Name.Split('`')[0]}");

        var uses = sample.Assembly.GetTypes()
            .SelectMany(type => UsedBy(type).SelectMany(Parts).Select(used => (From: FolderOf(type), To: FolderOf(used), Why: $"{type.Name} uses {used.Name}")))
            .Where(use => use.From is not null && use.To is not null && use.From != use.To)
            .DistinctBy(use => (use.From, use.To)).ToList();
        Assert.NotEmpty(uses);

        // Taking away the ends of every chain leaves only the circles.
        for (int removed = 1; removed > 0;)
        {
            var (users, used) = (uses.Select(use => use.From).ToHashSet(), uses.Select(use => use.To).ToHashSet());
            removed = uses.RemoveAll(use => !users.Contains(use.To) || !used.Contains(use.From));
        }

        Assert.True(uses.Count == 0, string.Join('\n', uses));
    }

    private static IEnumerable<string> NamesIn(string source) =>
        Regex.Matches(source, @"^(?:internal|public) [a-z ]+ ([A-Z]\w*)", RegexOptions.Multiline)
            .Select(type => $"{Regex.Match(source, "^namespace (.+);", RegexOptions.Multiline).Groups[1]}.{type.Groups[1]}");

    private static IEnumerable<Type> Parts(Type type) =>
        type is null || type.IsGenericParameter ? [] : type.HasElementType ? Parts(type.GetElementType()) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    private static IEnumerable<Type> UsedBy(Type type) => type.GetMembers(Declared)
        .SelectMany(member => member is MethodBase method ? NamedInBody(method).Append(member) : [member])
        .SelectMany<MemberInfo, Type>(member => member switch
        {
            MethodInfo method => [method.DeclaringType, method.ReturnType, .. method.GetGenericArguments(), .. method.GetParameters().Select(each => each.ParameterType)],
            FieldInfo field => [field.DeclaringType, field.FieldType],
            _ => [member as Type ?? member.DeclaringType],
        })
        .Concat(type.GetInterfaces()).Append(type.BaseType);

    private static IEnumerable<MemberInfo> NamedInBody(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length;)
        {
            var operand = Operands[code[at++] == 0xFE ? (short)(0xFE00 | code[at++]) : code[at - 1]];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
                yield return method.Module.ResolveMember(BitConverter.ToInt32(code, at), method.DeclaringType.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null);
            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code, at),
                _ => 4,
            };
        }
    }
}
