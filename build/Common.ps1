# What the build, the tests and the benchmarks share. It must also run on Windows PowerShell 5.1.

function Get-ProjectRoot { Split-Path $PSScriptRoot }

# The program and first arguments that start this same PowerShell. As a .NET tool it has no program of its own.
function Get-ShellCommand {
    $program = (Get-Process -Id $PID).Path
    $program
    if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' }
    '-NoProfile'
    '-NonInteractive'
}

function Invoke-NewShell {
    $program, $first = Get-ShellCommand
    & $program @first @args
}

# Fetches what a project refers to, and returns the folder that NuGet keeps its packages in.
function Restore-Packages([string] $Project) {
    dotnet restore $Project --verbosity quiet | Out-Host
    if ($LASTEXITCODE -ne 0) { throw "The packages of $Project could not be restored." }
    dotnet msbuild $Project -getProperty:NuGetPackageRoot
}

# Copies what users get, and nothing else, into a folder named for the module.
function Copy-ModuleFiles([string] $Parent) {
    $folder = Join-Path $Parent 'TvDenoise'
    $null = [IO.Directory]::CreateDirectory($folder)
    $names = 'TvDenoise.psd1', 'TvDenoise.Format.ps1xml', 'THIRD-PARTY-NOTICES.txt', 'bin', 'en-US'
    foreach ($name in $names) {
        Copy-Item -LiteralPath (Join-Path (Get-ProjectRoot) $name) -Destination $folder -Recurse
    }
    $examples = [IO.Directory]::CreateDirectory((Join-Path $folder 'examples')).FullName
    Get-ChildItem -LiteralPath (Join-Path (Get-ProjectRoot) 'examples') -Filter *.ps1 | Copy-Item -Destination $examples
    $folder
}

function New-ScratchFolder {
    $path = Join-Path ([IO.Path]::GetTempPath()) "tvdenoise-$([guid]::NewGuid())"
    [IO.Directory]::CreateDirectory($path).FullName
}

function New-ModulePackage([string] $Folder) {
    $scratch = New-ScratchFolder
    try {
        $null = New-Item -ItemType Directory -Path $Folder -Force
        $module = Copy-ModuleFiles $scratch
        Compress-PSResource -Path $module -DestinationPath (Convert-Path -LiteralPath $Folder) -PassThru
    }
    finally {
        Remove-Item -LiteralPath $scratch -Recurse -Force
    }
}

# Through the package, so that Get-InstalledPSResource and Uninstall-PSResource know the module.
function Install-BuiltModule {
    $folder = New-ScratchFolder
    $repository = Split-Path $folder -Leaf
    Register-PSResourceRepository -Name $repository -Uri $folder -Trusted
    try {
        $null = New-ModulePackage $folder
        $installed = Install-PSResource TvDenoise -Repository $repository -Scope CurrentUser -Reinstall -Quiet -PassThru
        $installed | Format-List Name, Version, InstalledLocation

        # Install-PSResource takes no notice of XDG_DATA_HOME, which PowerShell does.
        if (-not (Get-Module TvDenoise -ListAvailable)) {
            Write-Warning "PowerShell does not look in $($installed.InstalledLocation). Add that folder to PSModulePath."
        }
    }
    finally {
        Unregister-PSResourceRepository -Name $repository
        Remove-Item -LiteralPath $folder -Recurse -Force
    }
}
