using System.Diagnostics;
using OpticalQueues.Devices.Polatis;
using OpticalQueues.Devices.Twins;

namespace OpticalQueues.Benchmarks;

/// <summary>What the daemon costs when nobody calls.</summary>
internal static class Idling
{
    public static async Task MeasureAsync()
    {
        using var folder = new ScratchFolder();
        await TimeIdleAsync(folder, "Idle");
        await TimeIdleAsync(folder, "--demo", "--demo");
        foreach (var serial in new[] { false, true })
        {
            using var twin = serial ? TwinServer.OnPseudoTerminal(new PolatisTwin()) : TwinServer.OnLoopback(new PolatisTwin());
            await File.WriteAllTextAsync(folder["twin.json"], $$"""{ "Benches": { "a": { "Fibers": 4, "Limit": 2, "Device": "{{twin.Device}}" } } }""");
            await TimeIdleAsync(folder, $"Idle, with a twin on {(serial ? "a serial port" : "TCP")}", "--config", folder["twin.json"]);
        }
    }

    private static async Task TimeIdleAsync(ScratchFolder folder, string name, params string[] flags)
    {
        using var daemon = OptqProcess.Serve(folder[Path.GetRandomFileName()], flags);
        await daemon.ReadServerAsync();
        await Task.Delay(TimeSpan.FromSeconds(15));
        var (clock, before) = (Stopwatch.StartNew(), daemon.Process.TotalProcessorTime);
        await Task.Delay(TimeSpan.FromSeconds(20));
        Console.WriteLine($"{name}: {(daemon.Process.TotalProcessorTime - before) / clock.Elapsed:P2} of a core");
    }
}
