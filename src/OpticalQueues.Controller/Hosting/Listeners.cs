using Microsoft.AspNetCore.Server.Kestrel.Core;
using OpticalQueues.Controller.Configuration;

namespace OpticalQueues.Controller.Hosting;

/// <summary>The daemon's two ports. Without TLS nothing negotiates the protocol, so gRPC and HTTP/1.1 need one each.</summary>
internal sealed class Listeners(DaemonSettings settings)
{
    private ListenOptions? _grpc;
    private ListenOptions? _http;

    public Uri Grpc => AddressOf(_grpc);

    public Uri Http => AddressOf(_http);

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Listen(settings.Grpc, listen => (_grpc = listen).Protocols = HttpProtocols.Http2);
        kestrel.Listen(settings.Http, listen => (_http = listen).Protocols = HttpProtocols.Http1);

        // A caller whose cable is pulled sends no goodbye, and its run must stop all the same.
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(20);
        kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(20);

        // A caller may read a stream as slowly as it likes; the outboxes bound what that costs.
        kestrel.Limits.MinResponseDataRate = null;
    }

    public IOException Explain(Exception failure)
    {
        var (flag, address) = failure.Message.Contains($":{settings.Http.Port}:", StringComparison.Ordinal) ? ("--http", settings.Http) : ("--grpc", settings.Grpc);
        return new IOException(
            failure is IOException
                ? $"The port {address.Port} is already in use on {address.Address}. Stop what is using it, or choose another with {flag}."
                : $"The daemon cannot listen on {settings.Grpc} and {settings.Http}: {failure.Message}. Choose others with --grpc and --http.",
            failure);
    }

    private static Uri AddressOf(ListenOptions? listener) =>
        new($"http://{listener?.IPEndPoint ?? throw new InvalidOperationException("The daemon is not listening.")}");
}
