using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpticalQueues.Controller.Configuration;
using Prometheus;

namespace OpticalQueues.Controller.Observability;

/// <summary>Adds logs, the audit, metrics and health to a host.</summary>
internal static class ObservabilitySetup
{
    public static void AddObservability(this IServiceCollection services, LogSettings log)
    {
        // Below warnings the frameworks quote requests, and so tokens and leases.
        var frameworks = log.Level > LogLevel.Warning ? log.Level : LogLevel.Warning;
        services.AddLogging(logging => logging
            .SetMinimumLevel(frameworks)
            .AddFilter("OpticalQueues", log.Level)
            .AddFilter(typeof(AuditLog).FullName, LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical));

        var registry = Metrics.NewCustomRegistry();
        services.AddSingleton(registry).AddSingleton<IMetricFactory>(Metrics.WithCustomRegistry(registry));
        services.AddSingleton<DeviceLatency>().AddSingleton<MetricsEndpoint>().AddSingleton<HealthEndpoint>();
        services.AddSingleton<AuditLog>().AddSingleton<AuditInterceptor>();
    }

    public static void MapObservability(this IEndpointRouteBuilder routes)
    {
        var services = routes.ServiceProvider;
        var health = services.GetRequiredService<HealthEndpoint>();
        routes.MapGrpcService<HealthEndpoint>();
        routes.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], context =>
            health.Answer(context.Request.Query["bench"]).ExecuteAsync(context)).AllowAnonymous();
        routes.MapGet("/metrics", services.GetRequiredService<MetricsEndpoint>().ServeAsync);
    }
}
