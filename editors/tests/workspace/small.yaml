größe: { 世界🌍: &size 3, copy: *size }
server:
  host: localhost
  port: 8080
"100%f $(check) %{1+1}": as typed
