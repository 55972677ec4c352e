using System.Threading.Channels;
using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using OpticalQueues.Controller.Benches;
using OpticalQueues.Design;
using Serving = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Observability;

/// <summary>
/// The standard gRPC health service, and <c>/healthz</c>. A bench is asked for by its name, and serves while its device is
/// connected. The daemon serves whatever its benches do, since restarting it would not bring a device back.
/// </summary>
internal sealed class HealthEndpoint(BenchRegistry benches, IHostApplicationLifetime lifetime) : Health.HealthBase
{
    private static readonly string[] DaemonNames =
        ["", V1.BenchService.Descriptor.FullName, V1.DesignService.Descriptor.FullName, V1.RunService.Descriptor.FullName];

    public override Task<HealthCheckResponse> Check(HealthCheckRequest request, ServerCallContext context) =>
        StatusOf(request.Service) is var status and not Serving.ServiceUnknown
            ? Task.FromResult(new HealthCheckResponse { Status = status })
            : throw new RpcException(new Status(
                StatusCode.NotFound, $"There is no bench {UserText.Quote(request.Service)}. 'optq benches' lists the names."));

    public override async Task Watch(
        HealthCheckRequest request, IServerStreamWriter<HealthCheckResponse> responseStream, ServerCallContext context)
    {
        var bell = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
        void Ring(BenchStatus old, BenchStatus status) => bell.Writer.TryWrite(true);
        var bench = Find(request.Service);
        using var stopping = lifetime.ApplicationStopping.Register(() => bell.Writer.TryWrite(true));
        bench?.Changed += Ring;
        try
        {
            Serving? told = null;
            while (true)
            {
                var last = lifetime.ApplicationStopping.IsCancellationRequested;
                if (StatusOf(request.Service) is var status && status != told)
                {
                    told = status;
                    await responseStream.WriteAsync(new() { Status = status }, context.CancellationToken);
                }

                _ = last ? throw Refusals.ShuttingDown() : await bell.Reader.ReadAsync(context.CancellationToken);
            }
        }
        finally
        {
            bench?.Changed -= Ring;
        }
    }

    public IResult Answer(string? bench) => StatusOf(bench ?? "") switch
    {
        Serving.Serving => Results.Json(new { status = "SERVING" }),
        Serving.NotServing => Results.Json(new { status = "NOT_SERVING" }, statusCode: StatusCodes.Status503ServiceUnavailable),
        _ => Results.Json(new { status = "SERVICE_UNKNOWN" }, statusCode: StatusCodes.Status404NotFound),
    };

    private BenchWorker? Find(string name) =>
        benches.All.FirstOrDefault(bench => bench.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private Serving StatusOf(string name) => Find(name) switch
    {
        null when !DaemonNames.Contains(name) => Serving.ServiceUnknown,
        { Status.IsConnected: false } => Serving.NotServing,
        _ => lifetime.ApplicationStopping.IsCancellationRequested ? Serving.NotServing : Serving.Serving,
    };
}
