using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace OpticalQueues.Controller.Store;

/// <summary>Adds the run records to a host.</summary>
internal static class StoreSetup
{
    public static void AddRunRecords(this IServiceCollection services, string folder) =>
        services.AddSingleton(_ => RunStore.Open(folder)).AddSingleton<RunExport>().AddHostedService<ProgressSaver>();

    public static void MapRunRecords(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<RunEndpoint>();
        routes.MapGet(RunDownload.Route, RunDownload.ServeAsync);
    }
}
