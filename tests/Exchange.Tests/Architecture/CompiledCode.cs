using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace Exchange.Tests.Architecture;

/// <summary>What one project's compiled types refer to. A subfolder may share its parent's namespace, so its usings would not show that.</summary>
internal sealed class CompiledCode(string project, Assembly assembly)
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value, code => code.OperandType);

    private readonly Dictionary<string, string> _files = Directory.GetFiles(Repo.PathOf(project), "*.cs", SearchOption.AllDirectories)
        .SelectMany(file => NamesIn(File.ReadAllText(file)), (file, name) => (Name: name, File: Path.GetRelativePath(Repo.PathOf(project), file).Replace('\\', '/')))
        .DistinctBy(each => each.Name).ToDictionary();

    public static CompiledCode Contracts { get; } = new("Exchange.Contracts", typeof(Price).Assembly);

    public static CompiledCode Actors { get; } = new("Exchange.Actors", typeof(Exchange.Actors.Hosting.VenueHost).Assembly);

    public static CompiledCode Node { get; } = new("Exchange.Node", typeof(Exchange.Node.Cli.CommandLine).Assembly);

    public Assembly Assembly => assembly;

    /// <summary>Those that have a source file, with the types nested in them.</summary>
    public IEnumerable<Type> Types => assembly.GetTypes().Where(type => FileOf(type) is not null);

    /// <summary>Its path within the project, or null for a type of another.</summary>
    public string FileOf(Type type) =>
        type.DeclaringType is { } outer ? FileOf(outer) : _files.GetValueOrDefault($"{type.Namespace}.{type.Name.Split('`')[0]}");

    /// <summary>Which groups of files use which others, each with one example.</summary>
    public List<(string From, string To, string Why)> Arrows(Func<string, string> groupOfFile) =>
    [
        .. Types.SelectMany(type => TypesUsedBy(type).Where(used => FileOf(used) is not null), (type, used) =>
                (From: groupOfFile(FileOf(type)), To: groupOfFile(FileOf(used)), Why: $"{FileOf(type)} uses {used.Name}"))
            .Where(use => use.From != use.To).DistinctBy(use => (use.From, use.To)),
    ];

    private static IEnumerable<string> NamesIn(string source) =>
        Regex.Matches(source, @"^(?:internal|public) [a-z ]+ ([A-Z]\w*)", RegexOptions.Multiline)
            .Select(type => $"{Regex.Match(source, "^namespace (.+);", RegexOptions.Multiline).Groups[1]}.{type.Groups[1]}");

    private static IEnumerable<Type> Parts(Type type) =>
        type is null || type.IsGenericParameter ? [] : type.HasElementType ? Parts(type.GetElementType()) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    /// <summary>A type's own members, and all that their bodies name.</summary>
    public static IEnumerable<MemberInfo> MembersUsedBy(Type type) =>
        type.GetMembers(Declared).SelectMany(member => member is MethodBase method ? NamedInBody(method).Append(member) : [member]);

    public static IEnumerable<Type> TypesUsedBy(Type type) => MembersUsedBy(type)
        .SelectMany<MemberInfo, Type>(member => member switch
        {
            MethodInfo method => [method.DeclaringType, method.ReturnType, .. method.GetGenericArguments(), .. method.GetParameters().Select(each => each.ParameterType)],
            FieldInfo field => [field.DeclaringType, field.FieldType],
            _ => [member as Type ?? member.DeclaringType],
        })
        .Concat(type.GetInterfaces()).Append(type.BaseType).SelectMany(Parts);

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
