# Denoises one case of results.csv with the imported module. The hash is the start of the SHA-256 of the result's
# samples as 32-bit floats, page by page and channel by channel, with -1 for a sample that is not a number.
function Get-PinnedHash([string] $File, [string] $Options) {
    $root = Join-Path $PSScriptRoot '../..'
    $parameters = ConvertFrom-StringData $Options.Replace(' ', "`n")
    foreach ($name in @($parameters.Keys)) {
        if ($parameters[$name] -eq 'True') { $parameters[$name] = $true }
    }
    if ($parameters.Mask) { $parameters.Mask = Join-Path $root $parameters.Mask }
    $result = Invoke-TvDenoise -LiteralPath (Join-Path $root $File) @parameters -ErrorAction Stop

    $stream = [IO.MemoryStream]::new()
    foreach ($page in 0..($result.PageCount - 1)) {
        foreach ($channel in 0..($result.Channels - 1)) {
            [single[]] $values = $result.GetSamples($channel, $page)
            while (($gap = [Array]::IndexOf($values, [single]::NaN)) -ge 0) { $values[$gap] = -1 }
            $bytes = [byte[]]::new(4 * $values.Length)
            [Buffer]::BlockCopy($values, 0, $bytes, 0, $bytes.Length)
            $stream.Write($bytes, 0, $bytes.Length)
        }
    }
    $stream.Position = 0
    (Get-FileHash -InputStream $stream -Algorithm SHA256).Hash.Substring(0, 16)
}
