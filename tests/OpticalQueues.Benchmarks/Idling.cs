using System.Diagnostics;
using OpticalQueues.Devices.Polatis;
using OpticalQueues.Devices.Twins;

namespace OpticalQueues.Benchmarks;

/// <summary>What the daemon costs when nobody calls.</summary>
internal static class Idling
{
    // The JIT recompiles a method after 30 calls and again after 60, so code that runs once a second takes a minute to settle.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(100);

    public static async Task MeasureAsync()
    {
        using var folder = new ScratchFolder();
        using TwinServer tcp = TwinServer.OnLoopback(new PolatisTwin()), serial = TwinServer.OnPseudoTerminal(new PolatisTwin());
        string Config(TwinServer twin) => folder.Write(
            Path.GetRandomFileName(), $$"""{ "Benches": { "a": { "Fibers": 4, "Limit": 2, "Device": "{{twin.Device}}" } } }""");

        var shares = await Task.WhenAll(
            TimeAsync(folder, "Idle"),
            TimeAsync(folder, "--demo", "--demo"),
            TimeAsync(folder, "Idle, with a twin on TCP", "--config", Config(tcp)),
            TimeAsync(folder, "Idle, with a twin on a serial port", "--config", Config(serial)));
        Array.ForEach(shares, Console.WriteLine);
    }

    private static async Task<string> TimeAsync(ScratchFolder folder, string name, params string[] flags)
    {
        using var daemon = OptqProcess.Serve(folder[Path.GetRandomFileName()], flags);
        await daemon.ReadServerAsync();
        await Task.Delay(WarmUp);
        var (clock, before) = (Stopwatch.StartNew(), daemon.Process.TotalProcessorTime);
        await Task.Delay(TimeSpan.FromSeconds(20));
        return $"{name}: {(daemon.Process.TotalProcessorTime - before) / clock.Elapsed:P2} of a core";
    }
}
