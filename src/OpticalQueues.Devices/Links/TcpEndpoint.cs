using System.Net.Sockets;
using OpticalQueues.Switching;

namespace OpticalQueues.Devices.Links;

internal sealed record TcpEndpoint(string Host, int Port) : Endpoint
{
    public override string AdviceOnSilence => "Check the kind of device, the port number, and that no other client holds it.";

    public override async Task<OpenPort> OpenAsync(int baud, CancellationToken cancellation)
    {
        // Commands without a reply are followed at once by a query, which Nagle's algorithm would hold back.
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(Host.Trim('[', ']'), Port, cancellation);
            return new OpenPort(new NetworkStream(socket, ownsSocket: true));
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            socket.Dispose();
            throw new DeviceException(DeviceTrouble.Offline, (error as SocketException)?.SocketErrorCode switch
            {
                SocketError.ConnectionRefused => $"Nothing listens at {this}. Check the port number, and that the device is on.",
                SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain =>
                    $"The host name of {this} was not found. Check its spelling, or use its IP address.",
                _ => $"{this} cannot be reached ({error.Message}). Check the address and the network.",
            });
        }
        catch (OperationCanceledException)
        {
            socket.Dispose();
            throw;
        }
    }

    public override string ToString() => $"tcp://{Host}:{Port}";
}
