using System.Threading.Channels;

namespace OpticalQueues.Controller.Benches;

/// <summary>The bounded channel by which everything reaches a bench, to be done one thing at a time.</summary>
internal sealed class Mailbox(string bench)
{
    public const int Capacity = 64;

    private readonly Channel<Letter> _letters = Channel.CreateBounded<Letter>(new BoundedChannelOptions(Capacity) { SingleReader = true });
    private volatile bool _closed;

    /// <summary>Has a caller's command done. Cancelling withdraws it only until it begins, so a caller always learns what it did.</summary>
    public Task<T> AskAsync<T>(Func<Task<T>> command, CancellationToken cancellation)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var letter = new Letter(
            async () =>
            {
                cancellation.ThrowIfCancellationRequested();
                answer.SetResult(await command());
            },
            answer.SetException);
        return _letters.Writer.TryWrite(letter) ? answer.Task
            : _closed ? throw Refusals.ShuttingDown()
            : throw Refusals.TooMuch($"Bench {bench} already has {Capacity} calls waiting. Try again in a moment.");
    }

    /// <summary>Queues one of the bench's own events, which wait for room and are never refused.</summary>
    public void Post(Func<Task> work) => _ = _letters.Writer.WriteAsync(new Letter(work, null)).AsTask()
        .ContinueWith(closed => closed.Exception, TaskScheduler.Default);

    public async Task ServeAsync(Action<Exception> onEventFailure, CancellationToken stopping)
    {
        using var closing = stopping.Register(() =>
        {
            _closed = true;
            _letters.Writer.Complete();
        });
        await foreach (var letter in _letters.Reader.ReadAllAsync(CancellationToken.None))
        {
            try
            {
                stopping.ThrowIfCancellationRequested();
                await letter.Work();
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                letter.Fail?.Invoke(Refusals.ShuttingDown());
            }
            catch (Exception failure)
            {
                (letter.Fail ?? onEventFailure)(failure);
            }
        }
    }

    private sealed record Letter(Func<Task> Work, Action<Exception>? Fail);
}
