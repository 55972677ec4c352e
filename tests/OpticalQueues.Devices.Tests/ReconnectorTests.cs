using Microsoft.Extensions.Time.Testing;
using Moq;
using OpticalQueues.Switching;

namespace OpticalQueues.Devices.Tests;

public sealed class ReconnectorTests
{
    private readonly SkippingTime _clock = new();
    private readonly Mock<ICrossbarDriver> _driver = new();
    private readonly List<TimeSpan> _tries = [];

    [Fact]
    public async Task It_backs_off_then_rests_the_port_and_finds_the_device_soon_after_an_hour_away()
    {
        TimeSpan back = TimeSpan.FromHours(1);
        long start = _clock.GetTimestamp();
        _driver.Setup(driver => driver.ConnectAsync(It.IsAny<CancellationToken>())).Returns(() =>
        {
            _tries.Add(_clock.GetElapsedTime(start));
            return _tries[^1] >= back ? ValueTask.FromResult("Here") : throw new DeviceException(DeviceTrouble.Offline, "Away");
        });
        List<string> reasons = [];

        string identity = await new Reconnector(_clock).ConnectAsync(_driver.Object, failure => reasons.Add(failure.Message), default);

        double[] pauses = [.. _tries.Zip(_tries.Skip(1), (earlier, later) => (later - earlier).TotalSeconds)];
        Assert.Equal("Here", identity);
        Assert.Equal([0.1, 0.2, 0.4, 0.5], pauses[..4]);
        Assert.All(pauses[4..], pause => Assert.InRange(pause, 2, 2.5));
        Assert.Equal(Enumerable.Repeat("Away", pauses.Length), reasons);
    }

    [Fact]
    public async Task Cancelling_ends_the_tries()
    {
        using var stop = new CancellationTokenSource();
        _driver.Setup(driver => driver.ConnectAsync(stop.Token)).Throws(new DeviceException(DeviceTrouble.Faulted, "Garbage"));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => new Reconnector(_clock).ConnectAsync(_driver.Object, _ => stop.Cancel(), stop.Token));

        _driver.Verify(driver => driver.ConnectAsync(stop.Token), Times.Once);
    }

    [Fact]
    public async Task A_bug_is_not_retried()
    {
        _driver.Setup(driver => driver.ConnectAsync(default)).Throws<InvalidOperationException>();

        await Assert.ThrowsAsync<InvalidOperationException>(() => new Reconnector(_clock).ConnectAsync(_driver.Object, _ => { }, default));
    }

    /// <summary>A clock that jumps to the end of every wait.</summary>
    private sealed class SkippingTime : FakeTimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Advance(dueTime);
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
