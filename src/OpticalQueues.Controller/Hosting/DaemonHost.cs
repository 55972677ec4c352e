using Google.Protobuf.Reflection;
using Google.Rpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpticalQueues.Controller.Benches;
using OpticalQueues.Controller.Configuration;
using OpticalQueues.Controller.Dashboard;
using OpticalQueues.Controller.Designs;
using OpticalQueues.Controller.Observability;
using OpticalQueues.Controller.Security;
using OpticalQueues.Controller.Services;
using OpticalQueues.Controller.Store;
using OpticalQueues.Controller.Streams;

namespace OpticalQueues.Controller.Hosting;

/// <summary>Puts the daemon's parts together.</summary>
internal static class DaemonHost
{
    private const int LargestRequest = 16 << 20;

    public static WebApplication Build(
        DaemonSettings settings, Credentials credentials, Listeners listeners, Action<IServiceCollection> customize)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variables, either of which could open other ports.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(listeners.Configure);

        var services = builder.Services;
        services.Configure<HostOptions>(host => (host.ServicesStopConcurrently, host.ShutdownTimeout) = (true, TimeSpan.FromSeconds(2)));
        services.AddSingleton<IHostLifetime, CallerLifetime>();
        services.AddSingleton(TimeProvider.System).AddSingleton(settings).AddSingleton(new UploadBudget());
        services.AddSingleton(credentials).AddSingleton<BrowserCheck>().AddSingleton<Lanes>().AddSingleton<Gate>();
        services.AddObservability(settings.Log);
        services.AddRunRecords(settings.Data);
        services.AddSingleton<BenchServices>().AddSingleton<BenchRegistry>().AddSingleton<DemoTraffic>();
        foreach (var bench in settings.Benches)
        {
            services.AddKeyedSingleton(bench.Name, (provider, _) => new BenchWorker(bench, provider.GetRequiredService<BenchServices>()));
            services.AddSingleton(provider => provider.GetRequiredKeyedService<BenchWorker>(bench.Name));
            services.AddSingleton<IHostedService>(provider => provider.GetRequiredKeyedService<BenchWorker>(bench.Name));
        }

        services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = LargestRequest;
            grpc.Interceptors.Add<AuditInterceptor>();
            grpc.Interceptors.Add<StatusInterceptor>();
        }).AddServiceOptions<DesignEndpoint>(design => design.Interceptors.Add<DesignThreads>()).AddJsonTranscoding(json =>
        {
            json.JsonSettings.WriteInt64sAsStrings = true;
            json.TypeRegistry = TypeRegistry.FromMessages(BadRequest.Descriptor);
        });
        services.AddSingleton<StatusInterceptor>().AddSingleton<DesignThreads>().AddSingleton<BenchEndpoint>();
        services.AddGrpcReflection();
        customize(services);
        return builder.Build();
    }

    /// <summary>Maps the routes. A new one needs an operator until <see cref="CallRule"/> says otherwise.</summary>
    public static void Route(WebApplication app)
    {
        app.UseRouting();
        app.Use(app.Services.GetRequiredService<Gate>().PassAsync);
        app.MapGrpcService<DesignEndpoint>();
        app.MapGrpcService<BenchEndpoint>();
        app.MapRunRecords();
        app.MapObservability();
        app.MapGrpcReflectionService();
        app.MapDashboard();
    }

    /// <summary>Leaves signals to whoever started the daemon.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
