using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using Exchange.Actors.Hosting;

namespace Exchange.Tests.Actors.Hosting;

/// <summary>Makes a value of any of our records with no field left at its default, so that one that is dropped or swapped shows.</summary>
internal sealed class Samples
{
    private int _count;

    public static IEnumerable<FieldInfo> FieldsOf(Type type) =>
        type is null ? [] : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly).Concat(FieldsOf(type.BaseType));

    public static string Describe(object value) => value switch
    {
        null => "null",
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        Array items => $"[{string.Join(", ", items.Cast<object>().Select(Describe))}]",
        _ => $"{value.GetType().Name}({string.Join(", ", FieldsOf(value.GetType()).Select(field => Describe(field.GetValue(value))))})",
    };

    public object Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        int number = _count++ % 100 + 1;
        if (type.IsEnum)
            return Enum.ToObject(type, number);
        if (type.IsPrimitive || type == typeof(string) || type == typeof(decimal))
            return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
        if (type.IsArray)
        {
            var items = Array.CreateInstance(type.GetElementType(), 2);
            for (int index = 0; index < items.Length; index++)
                items.SetValue(Of(type.GetElementType()), index);
            return items;
        }

        if (type.IsAbstract || type == typeof(object))
            return Of(type == typeof(object) ? typeof(Price) : WireTypes.All.First(own => !own.IsAbstract && own.IsAssignableTo(type)));
        Assert.True(type.IsValueType || WireTypes.All.Contains(type), $"{type} is no message");
        object value = RuntimeHelpers.GetUninitializedObject(type);
        foreach (var field in FieldsOf(type))
            field.SetValue(value, Of(field.FieldType));
        return value;
    }
}
