global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The rules and the dashboard rely on this job name.
  - job_name: backbone
    static_configs:
      - targets: ["backbone:8080"]
