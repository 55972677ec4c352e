using OpticalQueues.Switching;

namespace OpticalQueues.Devices.Links;

internal static class BestEffort
{
    /// <summary>Awaits commands sent to a device that may well be gone.</summary>
    public static async ValueTask IfReachableAsync(this ValueTask sending)
    {
        try
        {
            await sending;
        }
        catch (DeviceException)
        {
            // Whatever is tried next says what is wrong.
        }
    }
}
