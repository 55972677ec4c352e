using OpticalQueues.Switching;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;

namespace OpticalQueues.Devices;

/// <summary>Connects one bench's device, trying for as long as it takes. The pauses stay short, so a replug is soon noticed.</summary>
internal sealed class Reconnector(TimeProvider clock)
{
    private readonly ResiliencePipeline _tries = new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<DeviceException>().Handle<BrokenCircuitException>(),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(100),
            MaxDelay = TimeSpan.FromMilliseconds(500),
        })
        .AddCircuitBreaker(new CircuitBreakerStrategyOptions
        {
            // Once a device is plainly away or broken, its port is left alone but for one try after each break.
            ShouldHandle = new PredicateBuilder().Handle<DeviceException>(),
            MinimumThroughput = 5,
            FailureRatio = 0.8,
            SamplingDuration = TimeSpan.FromSeconds(30),
            BreakDuration = TimeSpan.FromSeconds(2),
        })
        .Build();

    /// <summary>Returns the device's identity once it is connected and parked. Each failed try is reported first.</summary>
    public async Task<string> ConnectAsync(ICrossbarDriver driver, Action<DeviceException> onFailure, CancellationToken cancellation) =>
        await _tries.ExecuteAsync(
            async token =>
            {
                try
                {
                    return await driver.ConnectAsync(token);
                }
                catch (DeviceException failure)
                {
                    onFailure(failure);
                    throw;
                }
            },
            cancellation);
}
