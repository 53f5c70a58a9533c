using System.Buffers;
using System.Reflection;
using Exchange.Actors.Journal;
using MessagePack;
using MessagePack.Resolvers;

namespace Exchange.Tests.Actors.Journal;

[Trait(Tier.Name, Tier.Fast)]
public sealed class CompiledFormatterTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Every_record_has_the_bytes_that_the_library_gives_it_and_reads_back()
    {
        var compare = GetType().GetMethod(nameof(Compare), BindingFlags.NonPublic | BindingFlags.Instance);
        Type[] compiled = [.. Records.Types.Values.Select(type => type.Assembly).Distinct().SelectMany(assembly => assembly.GetTypes()).Where(CompiledFormatter.Suits)];

        Assert.Contains(typeof(RestingOrder), compiled);
        Assert.All(compiled, type => compare.MakeGenericMethod(type).Invoke(this, null));
    }

    [Theory]
    [InlineData("1b9405070903")]
    [InlineData("1b960507090300c3")]
    public void A_record_with_fewer_or_more_fields_is_read_too(string hex) =>
        Assert.Equal(new Cancelled(new(5), new(7), new(9), (CancelReason)3), Records.Read(Convert.FromHexString(hex)).Single());

    private static byte[] Bytes<T>(T value, IFormatterResolver resolver)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(bytes);
        resolver.GetFormatter<T>().Serialize(ref writer, value, Records.Options);
        writer.Flush();
        return bytes.WrittenSpan.ToArray();
    }

    private void Compare<T>()
    {
        for (int round = 0; round < 20; round++)
        {
            var value = (T)Any(typeof(T));
            byte[] bytes = Bytes(value, DynamicObjectResolverAllowPrivate.Instance);
            Assert.Equal(bytes, Bytes(value, Records.Options.Resolver));
            Assert.Equal(bytes, Bytes(MessagePackSerializer.Deserialize<T>(bytes, Records.Options), Records.Options.Resolver));
        }
    }

    private object Any(Type type) =>
        Nullable.GetUnderlyingType(type) is { } inner ? (_random.Next(3) == 0 ? null : Any(inner))
        : type == typeof(string) ? new string('é', _random.Next(40))
        : type == typeof(bool) ? _random.Next(2) == 0
        : type == typeof(object) ? Any(typeof(Accepted))
        : type.IsEnum ? Enum.ToObject(type, _random.Next(200))
        : type == typeof(long) ? (_random.NextInt64() - (long.MaxValue / 2)) >> _random.Next(64)
        : type.IsPrimitive ? Convert.ChangeType(_random.Next(256), type, null)
        : CompiledFormatter.Suits(type) ? Build(CompiledFormatter.ConstructorOf(type))
        : type.GetInterface(typeof(IScalar<>).Name) is not null ? Build(type.GetConstructors()[0])
        : type.IsValueType ? Activator.CreateInstance(type)
        : null;

    private object Build(ConstructorInfo constructor) => constructor.Invoke([.. constructor.GetParameters().Select(parameter => Any(parameter.ParameterType))]);
}
