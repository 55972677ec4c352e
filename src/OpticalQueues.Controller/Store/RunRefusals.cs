using Grpc.Core;
using OpticalQueues.Design;

namespace OpticalQueues.Controller.Store;

/// <summary>Why a run's record cannot be had, replayed or deleted.</summary>
internal static class RunRefusals
{
    public static RpcException Unknown(string id) =>
        Of(StatusCode.NotFound, $"There is no run {UserText.Quote(id)}. List the runs with 'optq runs list'.");

    public static RpcException StillRunning(string id) =>
        Of(StatusCode.FailedPrecondition, $"Run {id} is still running. Wait for its end, or stop it.");

    public static RpcException Interrupted(string id) => Of(
        StatusCode.FailedPrecondition,
        $"Run {id} was interrupted, so it has no digest to check a replay against, and no known last slot. Run it again.");

    public static RpcException Lost(string id, string why) => Of(StatusCode.DataLoss, $"Run {id} cannot be reproduced. {why}");

    public static RpcException Busy(string why) => Of(StatusCode.ResourceExhausted, $"{why} Try again when one has ended.");

    private static RpcException Of(StatusCode code, string message) => new(new Status(code, message));
}
