using System.Runtime.ExceptionServices;

namespace OpticalQueues.Switching;

/// <summary>A run's observers. One that throws is dropped and its failure kept, so that the others still hear the run out.</summary>
internal sealed class Audience(IEnumerable<RunObserver> observers)
{
    private readonly List<RunObserver> _observers = [.. observers];

    public Exception? Failure { get; private set; }

    public void ThrowIfFailed()
    {
        if (Failure is not null)
        {
            ExceptionDispatchInfo.Throw(Failure);
        }
    }

    public void Start(Func<RunSummary> progress) => Tell(progress, static (observer, progress) => observer.OnStart(progress));

    public void Frames(FrameBlock block) => Tell(block, static (observer, block) => observer.OnFrames(block));

    public void Packets(long first, ReadOnlyMemory<Packet> packets) =>
        Tell((first, packets), static (observer, news) => observer.OnPackets(news.first, news.packets.Span));

    /// <summary>Returns the summary, marked as failed if an observer could not finish.</summary>
    public RunSummary End(RunSummary summary)
    {
        RunSummary Current() => Failure is not null && summary.State == RunState.Completed ? summary.EndedBy(Failure) : summary;
        Tell(Current, static (observer, current) => observer.OnEnd(current()));
        return Current();
    }

    private void Tell<T>(T news, Action<RunObserver, T> tell)
    {
        for (var i = 0; i < _observers.Count; i++)
        {
            try
            {
                tell(_observers[i], news);
            }
            catch (Exception failure)
            {
                Failure ??= failure;
                _observers.RemoveAt(i--);
            }
        }
    }
}
