using TvDenoise.Codecs;
using TvDenoise.Imaging;

if (args is not [string input, string output])
{
    Console.Error.WriteLine("Usage: DenoiseFile IN OUT");
    return 2;
}

// Ctrl+C ends the call, which then leaves no file behind.
using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};
var context = new WorkContext(cancellationToken: stop.Token) { Warn = Console.Error.WriteLine };

try
{
    DenoiseReport report = ImageFile.Denoise(input, output, new DenoiseOptions(), context: context);
    Console.WriteLine($"{report.OutputPath}: noise {report.Noise}, {report.Fidelity}, Beta {report.Beta}");
    return 0;
}
catch (Exception error) when (error is TvException or OperationCanceledException)
{
    Console.Error.WriteLine($"{input}: {error.Message}");
    return 1;
}
