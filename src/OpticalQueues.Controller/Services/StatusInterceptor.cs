using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using OpticalQueues.Design;

namespace OpticalQueues.Controller.Services;

/// <summary>
/// Gives the product's exceptions their standard status codes. A wrong request also names its field, as a BadRequest detail.
/// </summary>
internal sealed class StatusInterceptor : Interceptor
{
    // A status travels in headers, which clients limit to 8 KB.
    private const int LongestMessage = 600;

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception failure) when (StatusOf(failure, context) is { } status)
        {
            throw status;
        }
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        TranslateAsync(() => continuation(request, responseStream, context), context);

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        TranslateAsync(() => continuation(requestStream, responseStream, context), context);

    private static async Task TranslateAsync(Func<Task> call, ServerCallContext context)
    {
        try
        {
            await call();
        }
        catch (Exception failure) when (StatusOf(failure, context) is { } status)
        {
            throw status;
        }
    }

    private static RpcException? StatusOf(Exception failure, ServerCallContext context)
    {
        var message = failure.Message.Length > LongestMessage ? $"{failure.Message[..LongestMessage]}..." : failure.Message;
        BadRequest.Types.FieldViolation Violation(string field) => new() { Field = field, Description = message };
        return failure switch
        {
            RpcException => null,
            InvalidRequestException invalid => new Google.Rpc.Status
            {
                Code = (int)Code.InvalidArgument,
                Message = message,
                Details = { Any.Pack(new BadRequest { FieldViolations = { Violation(invalid.Field) } }) },
            }.ToRpcException(),
            _ when context.CancellationToken.IsCancellationRequested || failure is OperationCanceledException =>
                new RpcException(new Grpc.Core.Status(StatusCode.Cancelled, "The call was cancelled.")),
            IOException => new RpcException(new Grpc.Core.Status(StatusCode.Unavailable, message)),
            _ => null,
        };
    }
}
