using System.Reflection;
using Google.Api;
using Google.Protobuf.Reflection;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Protocol.Tests;

/// <summary>What the compiled protos promise their clients.</summary>
internal static class Api
{
    public static FileDescriptor[] Files { get; } =
    [
        .. typeof(Run).Assembly.GetTypes()
            .Select(type => type.GetProperty("Descriptor", BindingFlags.Public | BindingFlags.Static)?.GetValue(null))
            .OfType<FileDescriptor>().OrderBy(file => file.Name, StringComparer.Ordinal),
    ];

    public static IEnumerable<MethodDescriptor> Calls => Files.SelectMany(file => file.Services).SelectMany(service => service.Methods);

    /// <summary>A line for each call, field and enum value, with all that a client may depend on.</summary>
    public static IEnumerable<string> Promises =>
        Calls.Select(Describe).Concat(Files.SelectMany(file => Describe(file.MessageTypes, file.EnumTypes)));

    public static string? RouteOf(MethodDescriptor call) => call.GetOptions()?.GetExtension(AnnotationsExtensions.Http) is { } rule
        ? $"{rule.PatternCase.ToString().ToUpperInvariant()} {rule.Get}{rule.Post}{rule.Put}{rule.Patch}{rule.Delete}"
        : null;

    private static IEnumerable<string> Describe(IList<MessageDescriptor> messages, IList<EnumDescriptor> enums) =>
        enums.SelectMany(type => type.Values).Select(value => $"{value.FullName} = {value.Number}")
            .Concat(messages.SelectMany(message => message.Fields.InFieldNumberOrder()).Select(Describe))
            .Concat(messages.SelectMany(message => Describe(message.NestedTypes, message.EnumTypes)));

    private static string Describe(MethodDescriptor call) =>
        $"{call.FullName}({(call.IsClientStreaming ? "stream " : "")}{call.InputType.Name}) "
        + $"{(call.IsServerStreaming ? "stream " : "")}{call.OutputType.Name} {RouteOf(call)}".TrimEnd();

    private static string Describe(FieldDescriptor field)
    {
        var label = field.IsRepeated ? "repeated "
            : field.RealContainingOneof is { } oneof ? $"oneof {oneof.Name} "
            : field.ToProto().Proto3Optional ? "optional "
            : "";
        var type = field.FieldType switch
        {
            FieldType.Message => field.MessageType.Name,
            FieldType.Enum => field.EnumType.Name,
            var scalar => scalar.ToString().ToLowerInvariant(),
        };
        return $"{field.FullName} = {field.FieldNumber} {label}{type} {field.JsonName}";
    }
}
