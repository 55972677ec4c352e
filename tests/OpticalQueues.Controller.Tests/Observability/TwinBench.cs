using OpticalQueues.Controller.Tests.Hosting;
using OpticalQueues.Devices.Twins;
using OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Tests.Observability;

/// <summary>A daemon whose one bench, <c>table</c>, is a twin.</summary>
internal static class TwinBench
{
    public static async Task<TestDaemon> StartAsync(TwinServer twin)
    {
        var daemon = await TestDaemon.StartAsync($$"""
            { "Benches": { "table": { "Delays": [1, 2], "Limit": 1, "Device": "{{twin.Device}}", "DeviceSettings": { "Deadline": "1min" } } } }
            """);
        await daemon.UntilAsync("table", bench => bench.State == BenchState.Idle);
        return daemon;
    }

    /// <summary>Returns once the daemon has noticed.</summary>
    public static Task UnplugAsync(TestDaemon daemon, TwinServer twin)
    {
        twin.Unplug();
        return HttpCalls.RefusalOf(async () => await daemon.Benches.ParkAsync(new() { Bench = "table" }));
    }
}
