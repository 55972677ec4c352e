using OpticalQueues.Devices.Links;
using OpticalQueues.Devices.Twins;

namespace OpticalQueues.Devices.Tests;

/// <summary>A twin with no port: bytes in, bytes out, at once.</summary>
internal sealed class TwinLine(Twin twin)
{
    private readonly LineSplitter _splitter = new(twin.CommandEnd);

    public string Respond(string sent) => string.Concat(sent
        .Select(next => twin.WantsData ? twin.TakeData((byte)next)
            : _splitter.TakeOrDrop((byte)next) is { } line ? twin.Execute(line) : null)
        .OfType<string>()
        .Select(reply => reply + "\r\n"));
}
