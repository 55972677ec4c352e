namespace OpticalQueues.Devices.PrawnDo;

/// <summary>
/// The twin's second core: it moves the pins through a table. It has no thread, and catches up with the clock when asked.
/// </summary>
internal sealed class TablePlayer(TimeProvider clock)
{
    private IReadOnlyList<TableWord> _table = [];
    private int _next;
    private int _hertz;
    private bool _waiting;
    private long _since;
    private long _cyclesPlayed;

    public RunStatus Status { get; private set; }

    public ushort Pins { get; set; }

    public void Start(IReadOnlyList<TableWord> table, int hertz, bool onTrigger)
    {
        (_table, _hertz, _next, Status) = (table, hertz, 0, RunStatus.Playing);
        BeginStretch(waiting: onTrigger);
    }

    /// <summary>Stops with the pins as they are.</summary>
    public void Abort() => Status = RunStatus.Aborted;

    /// <param name="triggerAfter">How long each wait for the trigger lasts; null is for ever.</param>
    public void CatchUp(TimeSpan? triggerAfter)
    {
        // A table with no end mark stalls, still playing, as the firmware does.
        while (Status == RunStatus.Playing && _next < _table.Count)
        {
            TimeSpan elapsed = clock.GetElapsedTime(_since);
            if (_waiting)
            {
                if (!(elapsed >= triggerAfter))
                {
                    return;
                }

                BeginStretch(waiting: false);
                continue;
            }

            TableWord word = _table[_next];
            Pins = word.Pins;
            if (elapsed.TotalSeconds * _hertz < _cyclesPlayed + word.Cycles)
            {
                return;
            }

            _cyclesPlayed += word.Cycles;
            _next++;
            if (word.Cycles == 0 && _next < _table.Count)
            {
                Status = _table[_next].Cycles == 0 ? RunStatus.Stopped : RunStatus.Playing;
                BeginStretch(waiting: true);
            }
        }
    }

    private void BeginStretch(bool waiting) => (_waiting, _since, _cyclesPlayed) = (waiting, clock.GetTimestamp(), 0);
}
