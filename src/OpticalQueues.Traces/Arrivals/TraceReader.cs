using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces;

/// <summary>Reads tables and captures, whole, into a trace.</summary>
internal sealed class TraceReader
{
    private const string Field = "trace";

    private static readonly Duration Hour = Duration.Parse("1h", Field);

    private readonly QueueKind _queue;
    private readonly bool _needsInputs;
    private readonly Duration? _slot;
    private readonly RowBudget _budget;
    private readonly List<string> _warnings = [];
    private readonly List<Feed> _feeds = [];
    private bool? _timed;

    private TraceReader(QueueKind queue, bool needsInputs, Duration? slot, int maxRows) =>
        (_queue, _needsInputs, _slot, _budget) = (queue, needsInputs, slot, new(maxRows));

    /// <param name="files">One file, or one for each of inputs 0 and 1.</param>
    /// <param name="queue">The queue to be fed.</param>
    /// <param name="forSchedule">Whether a schedule replaces the queue. The trace then has a multiplexer's columns.</param>
    /// <param name="slot">The length of a slot, which time stamps need.</param>
    /// <param name="ct">Stops the reading.</param>
    /// <param name="maxRows">The most packets, over all files.</param>
    /// <exception cref="InvalidRequestException">A file is wrong or ambiguous.</exception>
    public static TraceReading Read(
        IReadOnlyList<InputFile> files,
        QueueKind queue,
        bool forSchedule,
        Duration? slot,
        CancellationToken ct,
        int maxRows = Trace.MaxArrivals)
    {
        // A compressor's own trace, which names no inputs, still serves when its frames are played back as a schedule.
        bool needsInputs = queue == QueueKind.Mux && files.Count == 1;
        queue = forSchedule ? QueueKind.Mux : queue;
        if (files.Count < 1 || files.Count > (queue == QueueKind.Mux ? 2 : 1))
        {
            throw new InvalidRequestException(Field, queue == QueueKind.Mux
                ? $"There are {files.Count} traces for two inputs. Give one trace, or one for each input."
                : $"There are {files.Count} traces, but a compressor or a decompressor has one input. Give one trace.");
        }

        var reader = new TraceReader(queue, needsInputs, slot, maxRows);
        for (int i = 0; i < files.Count; i++)
        {
            using var content = FileContent.Open(files[i], Field, ct);
            reader.ReadFile(content, queue == QueueKind.Mux && files.Count == 1 ? null : i);
        }

        long moved = reader.PlaceByTime(ct);
        return new TraceReading(new Trace(reader.Merge()), moved, reader._warnings);
    }

    private void ReadFile(FileContent content, int? onlyInput)
    {
        Feed[] feeds = onlyInput is { } input ? [new(input, content)] : [new(0, content), new(1, content)];
        _feeds.AddRange(feeds);
        if (Capture.Recognize(content) is not { } capture)
        {
            ReadTable(content, feeds, onlyInput);
        }
        else if (_queue == QueueKind.Decompressor)
        {
            throw content.Refuse("a capture has no delays, which a decompressor needs. Give it a table of time,delay.");
        }
        else
        {
            CheckClock(content, timed: true);
            capture.Read(feeds[0].Add, _budget, _warnings);
        }

        if (feeds.All(feed => feed.Count == 0))
        {
            _warnings.Add($"{content.Name}: there are no packets in it.");
        }
    }

    private void ReadTable(FileContent content, Feed[] feeds, int? onlyInput)
    {
        using var table = new Table(content, TraceColumns.Documented(_queue), _budget, _warnings);
        var columns = TraceColumns.Choose(table, _queue, _needsInputs, warning => _warnings.Add($"{content.Name}: {warning}"));
        CheckClock(content, columns.IsTime);
        while (table.MoveNext())
        {
            // The slot is read first, so that a stray line is blamed on its first cell.
            Instant time = columns.IsTime ? table.Time(columns.When) : default;
            long slot = columns.IsTime ? 0 : table.Whole(columns.When);
            Feed feed = columns.Input is { } input ? FeedOfRow(table, input, feeds, onlyInput) : feeds[0];
            if (columns.IsTime)
            {
                feed.Add(time);
            }
            else
            {
                feed.Add(slot, table.Line);
            }

            if (columns.Delay is { } delay)
            {
                feed.AddDelay(_queue == QueueKind.Compressor && table[delay].IsEmpty ? null : table.Whole(delay));
            }
        }

        if (!columns.IsTime)
        {
            Array.ForEach(feeds, feed => feed.PlaceBySlot(columns.When));
        }
    }

    private Feed FeedOfRow(Table table, int column, Feed[] feeds, int? onlyInput)
    {
        long input = onlyInput is not null && table[column].IsEmpty ? onlyInput.Value : table.Whole(column);
        if (onlyInput is null)
        {
            return input <= 1
                ? feeds[input]
                : throw table.Refuse(column, $"input is {input}, but a multiplexer has inputs 0 and 1.");
        }

        return input == onlyInput ? feeds[0] : throw table.Refuse(column, _queue == QueueKind.Mux
            ? $"input is {input}, but of two traces this one feeds input {onlyInput}. Remove the column, or give one trace."
            : $"input is {input}, but this queue has only input 0. Remove the column, or use a multiplexer.");
    }

    private void CheckClock(FileContent content, bool timed)
    {
        if (_timed == !timed)
        {
            throw content.Refuse(
                "one trace has slots and the other time stamps, so they share no start. Give both the same kind.");
        }

        if (timed && _slot is not { Picoseconds: > 0 })
        {
            throw new InvalidRequestException(
                "slot", $"{content.Name} has time stamps, so it needs the length of a slot, such as --slot 100ns.");
        }

        _timed = timed;
    }

    private long PlaceByTime(CancellationToken cancellation)
    {
        if (_feeds.Min(feed => feed.Earliest) is not { } origin)
        {
            return 0;
        }

        Instant lastStart = _feeds.Max(feed => feed.Earliest)!.Value;
        Instant firstEnd = _feeds.Min(feed => feed.Latest)!.Value;
        if (lastStart.Ticks > firstEnd.Ticks && lastStart.SlotsSince(firstEnd, Hour) > 0)
        {
            _warnings.Add("One input ends an hour or more before the other begins. Check that their times share a clock.");
        }

        return _feeds.Sum(feed =>
        {
            cancellation.ThrowIfCancellationRequested();
            return feed.PlaceByTime(origin, _slot!.Value);
        });
    }

    // Within a slot, input 0 comes first.
    private Arrival[] Merge()
    {
        (Feed first, Feed? second) = (_feeds[0], _feeds.ElementAtOrDefault(1));
        var arrivals = new Arrival[_feeds.Sum(feed => feed.Count)];
        for (int i = 0, j = 0; i + j < arrivals.Length;)
        {
            arrivals[i + j] = second is null || first.SlotAt(i) <= second.SlotAt(j) ? first[i++] : second[j++];
        }

        return arrivals;
    }
}
