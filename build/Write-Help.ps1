<#
.SYNOPSIS
Writes the help in en-US/: its syntax from the built cmdlets, and its prose from docs/cmdlets.md.
#>
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
$module = Import-Module "$root/TvDenoise.psd1" -PassThru
$inputTypes = 'System.IO.FileInfo', 'System.String', 'TvDenoise.Imaging.TvImage'
$maml = 'http://schemas.microsoft.com/maml'

# A section has paragraphs, table rows of "| `-Name` | default | text |", and examples that start with a comment.
function Read-Section([string] $Body) {
    $rows = @{}
    foreach ($row in [regex]::Matches($Body, '(?m)^\| `-(\w+)` \|(.*?)\|(.*)\|')) {
        $name, $default, $text = $row.Groups[1..3].Value.Trim()
        $rows[$name] = @{ Default = $default; Text = $text }
    }
    $prose = $Body -replace '(?s)```.*?```' -replace '(?m)^\|.*'
    @{
        Rows       = $rows
        Examples   = [regex]::Matches($Body, '(?s)```powershell\s+# (.*?)\r?\n(.*?)\s+```')
        Paragraphs = @($prose -split '(?:\r?\n){2,}' | ForEach-Object Trim | Where-Object { $_ })
    }
}

$sections = [ordered]@{}
$page = Get-Content -LiteralPath "$root/docs/cmdlets.md" -Raw
foreach ($text in $page -split '(?m)^## ' | Select-Object -Skip 1) {
    $title, $body = $text -split '\r?\n', 2
    $sections[$title] = Read-Section $body
}

# A section that is not a cmdlet's describes parameters that several have.
$sharedSections = @($sections.Keys | Where-Object { -not $module.ExportedCmdlets.ContainsKey($_) })

function Find-Row([string] $Command, [string] $Parameter) {
    foreach ($title in @($Command) + $sharedSections) {
        if ($sections[$title].Rows[$Parameter]) { return $sections[$title].Rows[$Parameter] }
    }
}

function ConvertTo-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-Type([string] $Name) { "<dev:type><maml:name>$Name</maml:name></dev:type>" }

function ConvertTo-Description([string[]] $Paragraphs) {
    '<maml:description>'
    foreach ($paragraph in $Paragraphs) {
        $plain = $paragraph -replace '`' -replace '\[(.*?)\]\((.*?)\)', '$1 (docs/$2)' -replace '\s+', ' '
        "<maml:para>$(ConvertTo-Text $plain)</maml:para>"
    }
    '</maml:description>'
}

function Get-PipelineInput($Parameter) {
    if ($Parameter.ValueFromPipeline) { return 'True (ByValue)' }
    $Parameter.ValueFromPipelineByPropertyName ? 'True (ByPropertyName)' : 'False'
}

function ConvertTo-Parameter($Command, $Parameter) {
    $row = Find-Row $Command.Name $Parameter.Name
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $values = $type.IsEnum ? [Enum]::GetNames($type) : $Parameter.Attributes.ValidValues | Where-Object { $_ }
    $takesWildcards = [bool]$Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })

    '<command:parameter'
    "required='$($Parameter.IsMandatory ? 'true' : 'false')'"
    "globbing='$($takesWildcards ? 'true' : 'false')'"
    "pipelineInput='$(Get-PipelineInput $Parameter)'"
    "position='$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')'"
    "aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name>"
    ConvertTo-Description $row.Text
    if ($values) {
        '<command:parameterValueGroup>'
        $values | ForEach-Object { "<command:parameterValue>$_</command:parameterValue>" }
        '</command:parameterValueGroup>'
    }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    ConvertTo-Type $type.Name
    "<dev:defaultValue>$(ConvertTo-Text ($row.Default -replace '`'))</dev:defaultValue>"
    '</command:parameter>'
}

function Get-OwnParameter($ParameterSets) {
    $ParameterSets.Parameters | Where-Object Name -NotIn ([Management.Automation.PSCmdlet]::CommonParameters)
}

function ConvertTo-Syntax($Command, $ParameterSet) {
    "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
    Get-OwnParameter $ParameterSet |
        Sort-Object -Stable { $_.Position -lt 0 }, { -not $_.IsMandatory } |
        ForEach-Object { ConvertTo-Parameter $Command $_ }
    '</command:syntaxItem>'
}

function ConvertTo-Example($Example) {
    $title, $code = $Example.Groups[1, 2].Value
    '<command:example>'
    "<maml:title>--- $(ConvertTo-Text $title) ---</maml:title>"
    "<dev:code>$(ConvertTo-Text $code)</dev:code>"
    '<dev:remarks><maml:para/></dev:remarks>'
    '</command:example>'
}

function ConvertTo-Command($Command) {
    $section = $sections[$Command.Name]
    $synopsis, $description = $section.Paragraphs

    "<command:command xmlns:maml='$maml/2004/10'"
    "xmlns:command='$maml/dev/command/2004/10' xmlns:dev='$maml/dev/2004/10'>"
    "<command:details><command:name>$($Command.Name)</command:name>"
    "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    ConvertTo-Description $synopsis
    '</command:details>'
    ConvertTo-Description $description
    '<command:syntax>'
    $Command.ParameterSets | ForEach-Object { ConvertTo-Syntax $Command $_ }
    '</command:syntax><command:parameters>'
    Get-OwnParameter $Command.ParameterSets |
        Sort-Object Name -Unique |
        ForEach-Object { ConvertTo-Parameter $Command $_ }
    '</command:parameters><command:inputTypes>'
    $inputTypes | ForEach-Object { "<command:inputType>$(ConvertTo-Type $_)</command:inputType>" }
    '</command:inputTypes><command:returnValues>'
    $Command.OutputType | ForEach-Object { "<command:returnValue>$(ConvertTo-Type $_.Name)</command:returnValue>" }
    '</command:returnValues><command:examples>'
    $section.Examples | ForEach-Object { ConvertTo-Example $_ }
    '</command:examples><command:relatedLinks>'
    '<maml:navigationLink><maml:linkText>about_TvDenoise</maml:linkText></maml:navigationLink>'
    '</command:relatedLinks></command:command>'
}

$commands = $module.ExportedCmdlets.Values | ForEach-Object { ConvertTo-Command $_ }
$help = [xml]"<helpItems schema='maml' xmlns='http://msh'>$commands</helpItems>"
$folder = [IO.Directory]::CreateDirectory("$root/en-US").FullName
$help.Save("$folder/TvDenoise.PowerShell.dll-Help.xml")
Copy-Item -LiteralPath "$root/docs/about_TvDenoise.help.txt" -Destination $folder
