using Microsoft.Extensions.Logging;
using OpticalQueues.Controller.Store;
using OpticalQueues.Switching;

namespace OpticalQueues.Controller.Benches;

/// <summary>What every bench of a daemon is given.</summary>
internal sealed record BenchServices(RunStore Store, TimeProvider Time, ILogger<Bench> Log)
{
    /// <summary>Makes a bench's driver. Tests put their own here.</summary>
    public Func<BenchSpec, ICrossbarDriver>? Drivers { get; init; }

    public ICrossbarDriver DriverFor(BenchSpec spec) =>
        Drivers?.Invoke(spec) ?? spec.CreateDriver(bytes => Log.Exchanged(spec.Name, bytes), Time);
}
