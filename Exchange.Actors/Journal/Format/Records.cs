using System.Buffers;
using System.Collections.Frozen;
using System.Reflection;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;

namespace Exchange.Actors.Journal;

/// <summary>Stored records as MessagePack: each is its <see cref="StoredAttribute"/> number followed by an array of its fields.</summary>
internal static class Records
{
    public static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard.WithResolver(new Resolver());

    public static IReadOnlyDictionary<ushort, Type> Types { get; } = new[] { typeof(Records).Assembly, typeof(StoredAttribute).Assembly }
        .SelectMany(assembly => assembly.GetTypes())
        .Where(type => type.IsDefined(typeof(StoredAttribute)))
        .ToDictionary(NumberOf);

    private static readonly FrozenDictionary<ushort, ICodec> ByNumber =
        Types.ToFrozenDictionary(pair => pair.Key, pair => (ICodec)Activator.CreateInstance(typeof(Codec<>).MakeGenericType(pair.Value))!);

    private static readonly FrozenDictionary<Type, ICodec> ByType = Types.ToFrozenDictionary(pair => pair.Value, pair => ByNumber[pair.Key]);

    private interface ICodec
    {
        object Read(ref MessagePackReader reader);

        void Write(IBufferWriter<byte> buffer, object record);

        void Write(ref MessagePackWriter writer, object record);
    }

    public static void Write<T>(IBufferWriter<byte> buffer, in T record) where T : notnull
    {
        if (typeof(T) == typeof(object))
        {
            ByType[record.GetType()].Write(buffer, record);
            return;
        }
        var writer = new MessagePackWriter(buffer);
        writer.Write(Known<T>.Number);
        Known<T>.Formatter.Serialize(ref writer, record, Options);
        writer.Flush();
    }

    /// <summary>Reads the records in order. With <paramref name="only"/>, those of other types, but for the time, are skipped unread.</summary>
    public static IEnumerable<object> Read(ReadOnlyMemory<byte> bytes, Type? only = null)
    {
        var wanted = only is null ? null : ByType[only];
        for (int length = bytes.Length; !bytes.IsEmpty;)
        {
            if (ReadOne(ref bytes, wanted, length - bytes.Length) is { } record)
                yield return record;
        }
    }

    /// <summary>What follows the first few records.</summary>
    public static ReadOnlyMemory<byte> Skip(ReadOnlyMemory<byte> bytes, int count)
    {
        var reader = new MessagePackReader(bytes);
        for (int item = 0; item < 2 * count; item++)
            reader.Skip();
        return bytes[(int)reader.Consumed..];
    }

    /// <summary>Reads the first record, and leaves the rest.</summary>
    public static object ReadOne(ref ReadOnlyMemory<byte> bytes) => ReadOne(ref bytes, null, offset: 0)!;

    private static object? ReadOne(ref ReadOnlyMemory<byte> bytes, ICodec? wanted, int offset)
    {
        var reader = new MessagePackReader(bytes);
        object? record = null;
        try
        {
            var codec = CodecOf(reader.ReadUInt16());
            if (wanted is null || wanted == codec || codec is Codec<ClockRead>)
                record = codec.Read(ref reader);
            else
                reader.Skip();
        }
        catch (Exception fault) when (fault is not (JournalFormatException or OutOfMemoryException))
        {
            // The library, the numbers' range checks and the records' own constructors each have their own kinds of exception.
            throw new JournalFormatException($"the record at byte {offset} is malformed: {fault.Message}");
        }
        bytes = bytes[(int)reader.Consumed..];
        return record;
    }

    private static ICodec CodecOf(ushort number) =>
        ByNumber.GetValueOrDefault(number) ?? throw new JournalFormatException($"record type {number} is unknown, so it was written by a newer version");

    private static ushort NumberOf(Type type) =>
        type.GetCustomAttribute<StoredAttribute>()?.Number ?? throw new InvalidOperationException($"{type} has no [Stored] number.");

    private static class Known<T>
    {
        public static readonly ushort Number = NumberOf(typeof(T));
        public static readonly IMessagePackFormatter<T> Formatter = Options.Resolver.GetFormatterWithVerify<T>();
    }

    private sealed class Codec<T> : ICodec where T : notnull
    {
        // Fields that an older row lacks read as null, but a record inside another is never left out.
        private readonly PropertyInfo[] _inner = Array.FindAll(CompiledFormatter.FieldsOf(typeof(T)), field => field.PropertyType == typeof(object));

        public object Read(ref MessagePackReader reader)
        {
            object record = Known<T>.Formatter.Deserialize(ref reader, Options) ?? throw new MessagePackSerializationException($"It is nil where {typeof(T).Name} has fields.");
            foreach (var field in _inner)
                _ = field.GetValue(record) ?? throw new MessagePackSerializationException($"{typeof(T).Name} lacks its {field.Name}.");
            return record;
        }

        public void Write(IBufferWriter<byte> buffer, object record) => Write<T>(buffer, (T)record);

        public void Write(ref MessagePackWriter writer, object record)
        {
            writer.Write(Known<T>.Number);
            Known<T>.Formatter.Serialize(ref writer, (T)record, Options);
        }
    }

    // The library's own resolvers, taught our scalars and to reach internal types.
    private sealed class Resolver : IFormatterResolver
    {
        public IMessagePackFormatter<T>? GetFormatter<T>() => Cache<T>.Formatter;

        private static class Cache<T>
        {
            public static readonly IMessagePackFormatter<T>? Formatter =
                typeof(T) == typeof(object) ? (IMessagePackFormatter<T>)(object)new RecordFormatter()
                : typeof(T).IsEnum ? Create(typeof(GenericEnumFormatter<>))
                : typeof(T).GetInterface(typeof(IScalar<>).Name) is not null ? Create(typeof(ScalarFormatter<>))
                : typeof(T).IsDefined(typeof(MessagePackObjectAttribute)) && CompiledFormatter.Suits(typeof(T)) ? Create(typeof(CompiledFormatter<>))
                : BuiltinResolver.Instance.GetFormatter<T>()
                    ?? DynamicGenericResolver.Instance.GetFormatter<T>()
                    ?? DynamicObjectResolverAllowPrivate.Instance.GetFormatter<T>();

            private static IMessagePackFormatter<T>? Create(Type formatter) =>
                (IMessagePackFormatter<T>?)Activator.CreateInstance(formatter.MakeGenericType(typeof(T)));
        }
    }

    // A field that holds any stored record: an array of its number and its fields.
#pragma warning disable MsgPack010, MsgPack013, MsgPack014 // Only our resolver uses it, and the field is never null.
    private sealed class RecordFormatter : IMessagePackFormatter<object>
#pragma warning restore MsgPack010, MsgPack013, MsgPack014
    {
        // A stack overflow cannot be caught, and the library does not count the depth of internal types.
        private const int MaxDepth = 32;

        public void Serialize(ref MessagePackWriter writer, object value, MessagePackSerializerOptions options)
        {
            writer.WriteArrayHeader(2);
            ByType[value.GetType()].Write(ref writer, value);
        }

        public object Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            if (reader.ReadArrayHeader() != 2)
                throw new MessagePackSerializationException("A record inside it is not a number and fields.");
            if (++reader.Depth > MaxDepth)
                throw new MessagePackSerializationException($"Records are nested to a depth of more than {MaxDepth}.");
            object record = CodecOf(reader.ReadUInt16()).Read(ref reader);
            reader.Depth--;
            return record;
        }
    }

    private sealed class ScalarFormatter<T> : IMessagePackFormatter<T> where T : struct, IScalar<T>
    {
        public void Serialize(ref MessagePackWriter writer, T value, MessagePackSerializerOptions options) => writer.Write(value.Raw);

        public T Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) => T.FromRaw(reader.ReadInt64());
    }
}
