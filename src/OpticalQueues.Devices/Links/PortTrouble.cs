using OpticalQueues.Switching;

namespace OpticalQueues.Devices.Links;

/// <summary>Why a serial port does not open, each cause with its fix.</summary>
internal static class PortTrouble
{
    public static DeviceException Missing(string path) =>
        Offline($"There is no port {path}. Plug the device in, or find its port with 'optq ports'.");

    public static DeviceException Forbidden(string path) =>
        Offline($"No permission to open {path}. Add this user to the port's group, which 'ls -lL' shows "
            + "(often 'sudo usermod -aG dialout $USER'), and log in again.");

    public static DeviceException Busy(string path) =>
        Offline($"{path} is held by another process, or by another bench. Close that program; "
            + "if it is an optq daemon, work through it with --server.");

    public static DeviceException NotSerial(string path) => Offline($"{path} is not a serial port. 'optq ports' lists them.");

    public static DeviceException Unusable(string path, string cause) =>
        Offline($"{path} does not open ({cause.TrimEnd('.')}). Check the baud rate, or replug the device.");

    private static DeviceException Offline(string message) => new(DeviceTrouble.Offline, message);
}
