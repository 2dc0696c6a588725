<#
.SYNOPSIS
Writes the help in en-US/: its syntax from the built cmdlets, and its prose from docs/cmdlets.md.
#>
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
$module = Import-Module "$root/TvDenoise.psd1" -PassThru
$common = [Management.Automation.PSCmdlet]::CommonParameters

# A section has paragraphs, table rows of "| `-Name` | default | text |", and examples that start with a comment.
$sections = @{}
foreach ($text in (Get-Content -LiteralPath "$root/docs/cmdlets.md" -Raw) -split '(?m)^## ' | Select-Object -Skip 1) {
    $title, $body = $text -split '\r?\n', 2
    $rows = @{}
    foreach ($row in [regex]::Matches($body, '(?m)^\| `-(\w+)` \|(.*?)\|(.*)\|')) {
        $rows[$row.Groups[1].Value] = @{ Default = $row.Groups[2].Value.Trim(); Text = $row.Groups[3].Value.Trim() }
    }
    $sections[$title] = @{
        Rows       = $rows
        Examples   = [regex]::Matches($body, '(?s)```powershell\s+# (.*?)\r?\n(.*?)\s+```')
        Paragraphs = @($body -replace '(?s)```.*?```' -replace '(?m)^\|.*' -split '(?:\r?\n){2,}' | ForEach-Object Trim | Where-Object { $_ })
    }
}

function ConvertTo-Paragraph([string[]] $Text) {
    foreach ($paragraph in $Text) {
        $plain = $paragraph -replace '`' -replace '\[(.*?)\]\((.*?)\)', '$1 (docs/$2)' -replace '\s+', ' '
        "<maml:para>$([Security.SecurityElement]::Escape($plain))</maml:para>"
    }
}

function ConvertTo-Parameter($Command, $Parameter) {
    $row = $Command.Name, 'Input', 'Saving', 'Energy' | ForEach-Object { $sections[$_].Rows[$Parameter.Name] } | Where-Object { $_ } | Select-Object -First 1
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $values = $type.IsEnum ? [Enum]::GetNames($type) : $Parameter.Attributes.ValidValues | Where-Object { $_ }
    $pipeline = $Parameter.ValueFromPipeline ? 'True (ByValue)' : $Parameter.ValueFromPipelineByPropertyName ? 'True (ByPropertyName)' : 'False'
    $wildcards = [bool]$Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
    "<command:parameter required='$("$($Parameter.IsMandatory)".ToLower())' globbing='$("$wildcards".ToLower())' pipelineInput='$pipeline'"
    " position='$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')' aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(ConvertTo-Paragraph $row.Text)</maml:description>"
    if ($values) { "<command:parameterValueGroup>$($values.ForEach({ "<command:parameterValue>$_</command:parameterValue>" }))</command:parameterValueGroup>" }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type><dev:defaultValue>$($row.Default -replace '`')</dev:defaultValue></command:parameter>"
}

function ConvertTo-Command($Command) {
    $section = $sections[$Command.Name]
    $own = { $_.Name -notin $common }
    "<command:command xmlns:maml='http://schemas.microsoft.com/maml/2004/10' xmlns:command='http://schemas.microsoft.com/maml/dev/command/2004/10' xmlns:dev='http://schemas.microsoft.com/maml/dev/2004/10'>"
    "<command:details><command:name>$($Command.Name)</command:name><command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(ConvertTo-Paragraph $section.Paragraphs[0])</maml:description></command:details>"
    "<maml:description>$(ConvertTo-Paragraph ($section.Paragraphs | Select-Object -Skip 1))</maml:description><command:syntax>"
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        $set.Parameters | Where-Object $own | Sort-Object -Stable { $_.Position -lt 0 }, { -not $_.IsMandatory } | ForEach-Object { ConvertTo-Parameter $Command $_ }
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $Command.ParameterSets.Parameters | Where-Object $own | Sort-Object Name -Unique | ForEach-Object { ConvertTo-Parameter $Command $_ }
    '</command:parameters><command:inputTypes>'
    'System.IO.FileInfo', 'System.String', 'TvDenoise.Imaging.TvImage' | ForEach-Object { "<command:inputType><dev:type><maml:name>$_</maml:name></dev:type></command:inputType>" }
    '</command:inputTypes><command:returnValues>'
    $Command.OutputType | ForEach-Object { "<command:returnValue><dev:type><maml:name>$($_.Name)</maml:name></dev:type></command:returnValue>" }
    '</command:returnValues><command:examples>'
    foreach ($example in $section.Examples) {
        "<command:example><maml:title>$([Security.SecurityElement]::Escape("--- $($example.Groups[1].Value) ---"))</maml:title>"
        "<dev:code>$([Security.SecurityElement]::Escape($example.Groups[2].Value))</dev:code><dev:remarks><maml:para/></dev:remarks></command:example>"
    }
    '</command:examples><command:relatedLinks><maml:navigationLink><maml:linkText>about_TvDenoise</maml:linkText></maml:navigationLink></command:relatedLinks></command:command>'
}

$help = [xml]"<helpItems schema='maml' xmlns='http://msh'>$($module.ExportedCmdlets.Values | ForEach-Object { ConvertTo-Command $_ })</helpItems>"
$folder = [IO.Directory]::CreateDirectory("$root/en-US").FullName
$help.Save("$folder/TvDenoise.PowerShell.dll-Help.xml")
Copy-Item -LiteralPath "$root/docs/about_TvDenoise.help.txt" -Destination $folder
