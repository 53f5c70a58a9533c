using System.Linq.Expressions;
using System.Reflection;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using static System.Linq.Expressions.Expression;

namespace Exchange.Actors.Journal;

/// <summary>
/// Writes and reads the same bytes as MessagePack's own formatter for a positional record. That one looks a formatter up for every
/// price, id and enum; this one has them compiled in. A record with more or fewer fields than today's is left to the library.
/// </summary>
#pragma warning disable MsgPack010, MsgPack013, MsgPack014 // Only our resolver uses it, and it handles null itself.
internal sealed class CompiledFormatter<T> : IMessagePackFormatter<T>
#pragma warning restore MsgPack010, MsgPack013, MsgPack014
{
    private static readonly ParameterExpression Writer = Parameter(typeof(MessagePackWriter).MakeByRefType());
    private static readonly ParameterExpression Reader = Parameter(typeof(MessagePackReader).MakeByRefType());
    private static readonly ParameterExpression Options = Parameter(typeof(MessagePackSerializerOptions));

    private readonly PropertyInfo[] _fields = CompiledFormatter.FieldsOf(typeof(T));
    private Writing? _write;
    private Reading? _read;

    private delegate void Writing(ref MessagePackWriter writer, ref T value, MessagePackSerializerOptions options);

    private delegate T Reading(ref MessagePackReader reader, MessagePackSerializerOptions options);

    public void Serialize(ref MessagePackWriter writer, T value, MessagePackSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }
        writer.WriteArrayHeader(_fields.Length);
        (_write ??= CompileWriting(options.Resolver))(ref writer, ref value, options);
    }

    public T Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.NextCode != MessagePackCode.MinFixArray + _fields.Length)
            return !typeof(T).IsValueType && reader.TryReadNil() ? default! : DynamicObjectResolverAllowPrivate.Instance.GetFormatterWithVerify<T>().Deserialize(ref reader, options);
        reader.ReadArrayHeader();
        return (_read ??= CompileReading(options.Resolver))(ref reader, options);
    }

    private static Expression Write(Expression value, IFormatterResolver resolver)
    {
        if (Nullable.GetUnderlyingType(value.Type) is not null)
            return IfThenElse(Property(value, "HasValue"), Write(Call(value, "GetValueOrDefault", null), resolver), Call(Writer, nameof(MessagePackWriter.WriteNil), null));
        if (IsScalar(value.Type) || IsWhole(value.Type))
            return Call(Writer, typeof(MessagePackWriter).GetMethod("Write", [typeof(long)])!, IsScalar(value.Type) ? Property(value, "Raw") : Convert(value, typeof(long)));
        return Call(FormatterOf(value.Type, resolver), nameof(Serialize), null, Writer, value, Options);
    }

    private static Expression Read(Type type, IFormatterResolver resolver)
    {
        var number = Call(Reader, nameof(MessagePackReader.ReadInt64), null);
        return Nullable.GetUnderlyingType(type) is { } inner ? Condition(Call(Reader, nameof(MessagePackReader.TryReadNil), null), Default(type), Convert(Read(inner, resolver), type))
            : IsScalar(type) ? Call(type, "FromRaw", null, number)
            : IsWhole(type) ? ConvertChecked(number, type)
            : Call(FormatterOf(type, resolver), nameof(Deserialize), null, Reader, Options);
    }

    private static bool IsScalar(Type type) => type.GetInterface(typeof(IScalar<>).Name) is not null;

    // An enum is read and written as its underlying number.
    private static bool IsWhole(Type type) => Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Int64;

    private static ConstantExpression FormatterOf(Type type, IFormatterResolver resolver) =>
        Constant(typeof(IFormatterResolver).GetMethod(nameof(resolver.GetFormatter))!.MakeGenericMethod(type).Invoke(resolver, null));

    private Writing CompileWriting(IFormatterResolver resolver)
    {
        var record = Parameter(typeof(T).MakeByRefType());
        return Lambda<Writing>(Block(_fields.Select(field => Write(Property(record, field), resolver))), Writer, record, Options).Compile();
    }

    private Reading CompileReading(IFormatterResolver resolver) =>
        Lambda<Reading>(New(CompiledFormatter.ConstructorOf(typeof(T))!, _fields.Select(field => Read(field.PropertyType, resolver))), Reader, Options).Compile();
}

internal static class CompiledFormatter
{
    /// <summary>Whether the type's fields are numbered from 0, are all given to its constructor, and fit in a short array.</summary>
    public static bool Suits(Type type) =>
        FieldsOf(type) is { Length: > 0 and <= MessagePackRange.MaxFixArrayCount } fields && KeyOf(fields[^1]) == fields.Length - 1 && ConstructorOf(type) is not null;

    public static PropertyInfo[] FieldsOf(Type type) => [.. type.GetProperties().Where(property => KeyOf(property) is not null).OrderBy(KeyOf)];

    public static ConstructorInfo? ConstructorOf(Type type) => Array.Find(
        type.GetConstructors(), constructor => constructor.GetParameters().Select(parameter => parameter.Name).SequenceEqual(FieldsOf(type).Select(field => field.Name)));

    private static int? KeyOf(PropertyInfo property) => property.GetCustomAttribute<KeyAttribute>()?.IntKey;
}
