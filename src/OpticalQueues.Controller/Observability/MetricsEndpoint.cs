using Microsoft.AspNetCore.Http;
using OpticalQueues.Controller.Benches;
using OpticalQueues.Controller.Security;
using Prometheus;

namespace OpticalQueues.Controller.Observability;

/// <summary>Serves <c>/metrics</c>, from a registry that is this daemon's alone.</summary>
internal sealed class MetricsEndpoint
{
    private readonly CollectorRegistry _registry;

    public MetricsEndpoint(CollectorRegistry registry, IMetricFactory metrics, BenchRegistry benches, Lanes lanes)
    {
        _registry = registry;
        DotNetStats.Register(registry);
        foreach (var bench in benches.All)
        {
            registry.AddBeforeCollectCallback(new BenchMeter(bench, metrics).Collect);
        }

        var open = metrics.CreateGauge("optq_open_calls", "Lasting calls, by the bound that they count against.", ["bound"]);
        registry.AddBeforeCollectCallback(() =>
        {
            open.WithLabels("streams").Set(lanes.Taken(Lane.Stream));
            open.WithLabels("runs").Set(lanes.Taken(Lane.Run));
            open.WithLabels("designs").Set(lanes.Taken(Lane.Design));
        });
    }

    public Task ServeAsync(HttpContext context)
    {
        context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return _registry.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
    }
}
