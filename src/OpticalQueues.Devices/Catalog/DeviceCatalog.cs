using OpticalQueues.Design;
using OpticalQueues.Devices.Dicon;
using OpticalQueues.Devices.Links;
using OpticalQueues.Devices.Matrices;
using OpticalQueues.Devices.Polatis;
using OpticalQueues.Devices.PrawnDo;
using OpticalQueues.Switching;

namespace OpticalQueues.Devices;

/// <summary>The one place that knows every kind of device.</summary>
internal static class DeviceCatalog
{
    /// <summary>Checks the settings and makes the driver, without touching the device.</summary>
    /// <param name="address">The device.</param>
    /// <param name="settings">Its settings.</param>
    /// <param name="layout">The bench that it switches.</param>
    /// <param name="byteLog">Where every read and write goes, if <see cref="DeviceSettings.LogBytes"/> is set.</param>
    /// <param name="clock">The clock of its deadlines.</param>
    /// <exception cref="InvalidRequestException">The device, the settings and the wiring do not go together.</exception>
    public static ICrossbarDriver Create(
        DeviceAddress address, DeviceSettings settings, BenchLayout layout, Action<string>? byteLog, TimeProvider clock)
    {
        settings.RequireApplicable(address);
        if (address.Kind is not { } kind)
        {
            return new EmulatedFabric(layout);
        }

        Wiring wiring = layout.Wiring;
        Topology topology = address.IsSequencer ? Topology.Cascade : Topology.Crossbar;
        if (wiring.Topology != topology)
        {
            throw new InvalidRequestException(
                "topology",
                $"A {DialectOf(kind).Product} drives a {EnumNames.Of(topology)}, not a {EnumNames.Of(wiring.Topology)}. "
                + "Leave the topology out.");
        }

        Conversation conversation = Converse(kind, address.Endpoint!, settings, byteLog, clock);
        if (MatrixOn(kind, conversation) is not { } matrix)
        {
            return new PrawnDoDriver(conversation, settings.ToPinMap(wiring.FiberCount), settings.ToClock(), settings.Trigger);
        }

        settings.RequirePorts(wiring.FiberCount);
        return new MatrixDriver(matrix, wiring.PortCount, settings.Inputs, settings.Outputs);
    }

    public static Conversation Converse(
        DeviceKind kind, Endpoint endpoint, DeviceSettings settings, Action<string>? byteLog, TimeProvider clock) =>
        new(settings.Adjust(new LinkPlan(endpoint, DialectOf(kind), clock)
        {
            ByteLog = settings.LogBytes ? byteLog : null,
            Unmask = line => KindThatSays(line) is { } found && found != kind ? WrongKind(kind, found, endpoint) : null,
        }));

    public static MatrixProtocol? MatrixOn(DeviceKind kind, Conversation conversation) => kind switch
    {
        DeviceKind.Polatis => new PolatisProtocol(conversation),
        DeviceKind.Dicon => new DiconProtocol(conversation),
        _ => null,
    };

    public static string WrongKind(DeviceKind expected, DeviceKind found, Endpoint endpoint) =>
        $"The device at {endpoint} is a {DialectOf(found).Product}, not a {DialectOf(expected).Product}. "
        + $"Write it as {DeviceAddress.Of(found, endpoint)}, or choose another port.";

    private static Dialect DialectOf(DeviceKind kind) => kind switch
    {
        DeviceKind.Polatis => PolatisProtocol.Dialect,
        DeviceKind.Dicon => DiconProtocol.Dialect,
        DeviceKind.PrawnDo => PrawnDoProtocol.Dialect,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    private static DeviceKind? KindThatSays(string line) => line.StartsWith("Invalid command: ", StringComparison.Ordinal)
        ? DeviceKind.PrawnDo
        : Enum.GetValues<DeviceKind>().Where(kind => DialectOf(kind).Identity.IsMatch(line)).Cast<DeviceKind?>().FirstOrDefault();
}
