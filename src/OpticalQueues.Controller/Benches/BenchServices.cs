using Microsoft.Extensions.Logging;
using OpticalQueues.Controller.Observability;
using OpticalQueues.Controller.Store;
using OpticalQueues.Switching;

namespace OpticalQueues.Controller.Benches;

/// <summary>What every bench of a daemon is given.</summary>
internal sealed record BenchServices(RunStore Store, TimeProvider Time, ILogger<Bench> Log, DeviceLatency? Latency = null)
{
    /// <summary>Makes a bench's driver. Tests put their own here.</summary>
    public Func<BenchSpec, ICrossbarDriver>? Drivers { get; init; }

    public ICrossbarDriver DriverFor(BenchSpec spec)
    {
        var driver = Drivers?.Invoke(spec) ?? spec.CreateDriver(bytes => Log.Exchanged(spec.Name, bytes), Time);
        return Latency?.Time(spec.Name, driver) ?? driver;
    }
}
