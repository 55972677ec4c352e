using Microsoft.Extensions.Logging;
using V1 = OpticalQueues.Protocol.V1;

namespace OpticalQueues.Controller.Benches;

internal static partial class BenchLog
{
    [LoggerMessage(100, LogLevel.Information, "Bench {Bench} is connected and parked: {Identity}")]
    public static partial void Connected(this ILogger log, string bench, string identity);

    [LoggerMessage(101, LogLevel.Warning, "Bench {Bench} is {State}: {Reason}")]
    public static partial void Troubled(this ILogger log, string bench, V1.BenchState state, string reason);

    [LoggerMessage(102, LogLevel.Information, "Bench {Bench} started run {Run}")]
    public static partial void RunStarted(this ILogger log, string bench, string run);

    [LoggerMessage(103, LogLevel.Information,
        "Bench {Bench} ended run {Run} as {State}, {Delivered} of {Arrived} packets delivered. {Reason}")]
    public static partial void RunEnded(
        this ILogger log, string bench, string run, V1.RunState state, long delivered, long arrived, string reason);

    [LoggerMessage(104, LogLevel.Information, "Bench {Bench}: the lease of {Holder} {How}")]
    public static partial void LeaseEnded(this ILogger log, string bench, string holder, string how);

    [LoggerMessage(105, LogLevel.Information, "Bench {Bench}: {Bytes}")]
    public static partial void Exchanged(this ILogger log, string bench, string bytes);

    [LoggerMessage(106, LogLevel.Error, "Bench {Bench} met an unexpected error")]
    public static partial void Unexpected(this ILogger log, string bench, Exception exception);

    [LoggerMessage(107, LogLevel.Information, "Bench {Bench} is parked for shutdown")]
    public static partial void ParkedForShutdown(this ILogger log, string bench);
}
