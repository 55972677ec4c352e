using System.Net;
using System.Net.Sockets;

namespace OpticalQueues.Devices.Twins;

internal sealed class LoopbackPort : ITwinPort
{
    private readonly IPEndPoint _endpoint;
    private Socket _socket;

    public LoopbackPort(int port)
    {
        _socket = Bind(new IPEndPoint(IPAddress.Loopback, port));
        _endpoint = (IPEndPoint)_socket.LocalEndPoint!;
    }

    public string Address => $"tcp://{_endpoint}";

    public void Open(Action<Stream> connected)
    {
        _socket.Listen();
        _ = AcceptAsync(_socket, connected);
    }

    public void Close()
    {
        // Bound but not listening: clients are refused, and the number is not handed to another program meanwhile.
        _socket.Dispose();
        _socket = Bind(_endpoint);
    }

    public void Dispose() => _socket.Dispose();

    private static Socket Bind(IPEndPoint endpoint)
    {
        var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(endpoint);
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new IOException($"Cannot listen on {endpoint} ({error.Message}). Choose another port, or 0 for any free one.", error);
        }
    }

    private static async Task AcceptAsync(Socket listener, Action<Stream> connected)
    {
        while (true)
        {
            try
            {
                Socket client = await listener.AcceptAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                client.NoDelay = true;
                connected(new NetworkStream(client, ownsSocket: true));
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionReset or SocketError.ConnectionAborted)
            {
                // That client gave up before it was accepted.
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                return;
            }
        }
    }
}
