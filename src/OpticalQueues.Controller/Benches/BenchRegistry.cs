using Grpc.Core;
using OpticalQueues.Design;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

/// <summary>The daemon's benches. Names ignore letter case, as configuration keys do.</summary>
internal sealed class BenchRegistry(IEnumerable<BenchWorker> workers)
{
    private const int MostNamed = 10;

    public IReadOnlyList<BenchWorker> All { get; } = [.. workers.OrderBy(worker => worker.Name, StringComparer.OrdinalIgnoreCase)];

    public BenchWorker this[string name] =>
        All.FirstOrDefault(worker => worker.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw Unknown(name);

    /// <summary>The run with this id as it stands, if it is going on.</summary>
    public V1.Run? FindRunning(string id) => All.Select(worker => worker.Status.Run).FirstOrDefault(run => run?.Id == id)?.ToMessage();

    private Exception Unknown(string name)
    {
        var choices = string.Join(", ", All.Take(MostNamed).Select(worker => worker.Name)) + (All.Count > MostNamed ? ", ..." : "");
        return name.Length == 0
            ? new InvalidRequestException("bench", $"No bench is named. Use one of: {choices}.")
            : new RpcException(new Status(StatusCode.NotFound, $"There is no bench {UserText.Quote(name)}. Use one of: {choices}."));
    }
}
