using Grpc.Core;

namespace OpticalQueues.Controller.Benches;

/// <summary>Refusals of calls that are not wrong in themselves.</summary>
internal static class Refusals
{
    public static RpcException NotNow(string message) => new(new Status(StatusCode.FailedPrecondition, message));

    public static RpcException TooMuch(string message) => new(new Status(StatusCode.ResourceExhausted, message));

    public static RpcException Unavailable(string message) => new(new Status(StatusCode.Unavailable, message));

    public static RpcException ShuttingDown() => Unavailable("The daemon is shutting down. Try again when it is back.");
}
