{{/* What every object is labelled with. */}}
{{- define "shop.labels" -}}
app: {{ .Chart.Name | quote }}
{{- end }}
