using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace OpticalQueues.Controller.Security;

/// <summary>Which bound a call counts against.</summary>
internal enum Lane
{
    /// <summary>None but its bench's own queue, so that no flood of other calls keeps an operator from a bench.</summary>
    Prompt,
    Stream,
    Run,
    Design,
    HealthWatch,
}

/// <summary>What a call needs and what it counts against. Whatever is not listed here needs an operator.</summary>
internal sealed record CallRule(string Name, Role Needs, Lane Lane, bool IsAudited = false)
{
    public static CallRule Of(Endpoint endpoint)
    {
        if (endpoint.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method is { } method)
        {
            var (role, lane) = OfMethod(method.ServiceName, method.Name);
            return new(method.Name, role, lane, IsAudited: role == Role.Operator);
        }

        var route = (endpoint as RouteEndpoint)?.RoutePattern.RawText ?? "an unknown route";
        return route switch
        {
            _ when endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null => new(route, Role.Anyone, Lane.Prompt),
            "/metrics" => new(route, Role.ReadOnly, Lane.Prompt),
            "/v1/runs/{id}/files/{name}" => new(route, Role.ReadOnly, Lane.Stream),
            _ => new(route, Role.Operator, Lane.Prompt),
        };
    }

    private static (Role, Lane) OfMethod(string service, string method) => (service, method) switch
    {
        ("grpc.health.v1.Health", "Watch") => (Role.Anyone, Lane.HealthWatch),
        ("grpc.health.v1.Health", _) => (Role.Anyone, Lane.Prompt),
        ("grpc.reflection.v1.ServerReflection" or "grpc.reflection.v1alpha.ServerReflection", _) => (Role.ReadOnly, Lane.Stream),
        ("opticalqueues.v1.DesignService", _) => (Role.ReadOnly, Lane.Design),
        (_, "ListBenches" or "GetBench" or "ListRuns" or "GetRun") => (Role.ReadOnly, Lane.Prompt),
        (_, "WatchBenches" or "ExportRun" or "ReplayRun") => (Role.ReadOnly, Lane.Stream),
        (_, "StartRun" or "StreamRun") => (Role.Operator, Lane.Run),
        _ => (Role.Operator, Lane.Prompt),
    };
}
