namespace TvDenoise.Machine;

/// <summary>Windows replaces a file in two renames. With a backup name, the second may safely fail.</summary>
internal static class BackedUpReplace
{
    /// <param name="replace">Moves the target to the backup name, and the new file to the target.</param>
    public static void Run(string target, string backup, Action replace)
    {
        Files.Retry(() =>
        {
            try
            {
                replace();
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                if (File.Exists(backup) && !File.Exists(target))
                    Restore(backup, target);
                throw;
            }
        });
        Files.Tidy(() => File.Delete(backup));
    }

    private static void Restore(string backup, string target)
    {
        try
        {
            Files.Retry(() => File.Move(backup, target));
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            throw new IOException($"{error.Message} The old file is whole, under the name '{backup}'.", error);
        }
    }
}
