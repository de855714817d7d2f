apiVersion: 1
providers:
  - name: backbone
    type: file
    options:
      path: /etc/grafana/dashboards
