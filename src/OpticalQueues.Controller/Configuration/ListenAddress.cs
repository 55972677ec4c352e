using System.Globalization;
using System.Net;
using OpticalQueues.Design;

namespace OpticalQueues.Controller.Configuration;

/// <summary>Reads <c>[HOST:]PORT</c>. Without a host it is loopback, and port 0 means any free one.</summary>
internal static class ListenAddress
{
    public static IPEndPoint Parse(string text, string field)
    {
        var colon = text.LastIndexOf(':');
        var host = text[..Math.Max(colon, 0)].Trim();
        var address = host.ToLowerInvariant() switch
        {
            "" or "localhost" => IPAddress.Loopback,
            "*" => IPAddress.Any,
            _ => host.Contains('.') || host.StartsWith('[') ? IPAddress.TryParse(host, out var parsed) ? parsed : null : null,
        };
        return address is not null
            && ushort.TryParse(text[(colon + 1)..].Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? new IPEndPoint(address, port)
            : throw new InvalidRequestException(
                field,
                $"{UserText.Quote(text)} is not an address to listen on. Use a port from 0 to 65535, " +
                "or one like 127.0.0.1:50051 or [::1]:50051.");
    }
}
