# promtool test rules alerts.test.yml
rule_files:
  - alerts.yml
evaluation_interval: 1m
tests:
  - name: stalled in each way, but not when idle, busy or briefly unready
    interval: 1m
    input_series:
      - series: 'up{job="backbone",instance="down"}'
        values: 1x10 0x20
      - series: 'backbone_live{job="backbone",instance="dead"}'
        values: 1x10 0x20
      - series: 'backbone_ready{job="backbone",instance="waiting"}'
        values: 1x10 0x20
      - series: 'backbone_ready{job="backbone",instance="rebalanced"}'
        values: 1x17 0 0 0 1x10
      - series: 'backbone_lag_records{job="backbone",instance="stuck"}'
        values: 5x30
      - series: 'backbone_snapshots_total{job="backbone",instance="stuck",outcome="solved"}'
        values: 0+10x8 80x22
      - series: 'backbone_lag_records{job="backbone",instance="busy"}'
        values: 5x30
      - series: 'backbone_snapshots_total{job="backbone",instance="busy",outcome="solved"}'
        values: 0+10x30
      - series: 'backbone_lag_records{job="backbone",instance="idle"}'
        values: 0x30
      - series: 'backbone_snapshots_total{job="backbone",instance="idle",outcome="solved"}'
        values: 7x30
    alert_rule_test:
      - eval_time: 10m
        alertname: BackboneStalled
        exp_alerts: []
      - eval_time: 20m
        alertname: BackboneStalled
        exp_alerts:
          - exp_labels: { severity: critical, job: backbone, instance: down }
            exp_annotations:
              summary: down is not processing snapshots
              description: /health/ready gives the reason. If nothing answers, the process is down.
          - exp_labels: { severity: critical, job: backbone, instance: dead }
            exp_annotations:
              summary: dead is not processing snapshots
              description: /health/ready gives the reason. If nothing answers, the process is down.
          - exp_labels: { severity: critical, job: backbone, instance: waiting }
            exp_annotations:
              summary: waiting is not processing snapshots
              description: /health/ready gives the reason. If nothing answers, the process is down.
          - exp_labels: { severity: critical, job: backbone, instance: stuck }
            exp_annotations:
              summary: stuck is not processing snapshots
              description: /health/ready gives the reason. If nothing answers, the process is down.

  - name: stalled when no instance is left to scrape
    interval: 1m
    input_series:
      - series: 'up{job="backbone",instance="a"}'
        values: 1x5 stale
    alert_rule_test:
      - eval_time: 5m
        alertname: BackboneStalled
        exp_alerts: []
      - eval_time: 12m
        alertname: BackboneStalled
        exp_alerts:
          - exp_labels: { severity: critical, job: backbone }
            exp_annotations:
              summary: Backbone is not processing snapshots
              description: /health/ready gives the reason. If nothing answers, the process is down.

  - name: lagging by records or by time, but not after a burst
    interval: 1m
    input_series:
      - series: 'backbone_lag_records{job="backbone",instance="many"}'
        values: 2000x20
      - series: 'backbone_lag_records{job="backbone",instance="burst"}'
        values: 9000x5 0x15
      - series: 'backbone_delay_seconds_bucket{job="backbone",instance="slow",le="60.0"}'
        values: 0x20
      - series: 'backbone_delay_seconds_bucket{job="backbone",instance="slow",le="300.0"}'
        values: 0+5x20
      - series: 'backbone_delay_seconds_bucket{job="backbone",instance="slow",le="+Inf"}'
        values: 0+5x20
      - series: 'backbone_delay_seconds_bucket{job="backbone",instance="quick",le="60.0"}'
        values: 0+5x20
      - series: 'backbone_delay_seconds_bucket{job="backbone",instance="quick",le="+Inf"}'
        values: 0+5x20
    alert_rule_test:
      - eval_time: 9m
        alertname: BackboneLagging
        exp_alerts: []
      - eval_time: 15m
        alertname: BackboneLagging
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, instance: many }
            exp_annotations:
              summary: many is over 1,000 records or a minute behind
              description: Add cores or instances, or lower --effort.
          - exp_labels: { severity: warning, job: backbone, instance: slow }
            exp_annotations:
              summary: slow is over 1,000 records or a minute behind
              description: Add cores or instances, or lower --effort.

  - name: one rejection fires, and clears by itself
    interval: 1m
    input_series:
      - series: 'backbone_rejections_total{job="backbone",instance="a",reason="stale"}'
        values: 0x5 1x30
      - series: 'backbone_rejections_total{job="backbone",instance="a",reason="empty"}'
        values: 0x35
    alert_rule_test:
      - eval_time: 5m
        alertname: BackboneRejections
        exp_alerts: []
      - eval_time: 7m
        alertname: BackboneRejections
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, reason: stale }
            exp_annotations:
              summary: Snapshots are being rejected as stale
              description: The page lists the latest. The rejection topic has their bytes.
      - eval_time: 20m
        alertname: BackboneRejections
        exp_alerts: []

  - name: silent, but not when retired or moved to another instance
    interval: 1m
    input_series:
      - series: 'backbone_network_last_heard_timestamp_seconds{job="backbone",instance="a",network="quiet"}'
        values: 0x30
      - series: 'backbone_network_last_heard_timestamp_seconds{job="backbone",instance="a",network="lively"}'
        values: 0+60x30
      - series: 'backbone_network_last_heard_timestamp_seconds{job="backbone",instance="a",network="retired"}'
        values: 0x5 stale
      - series: 'backbone_network_last_heard_timestamp_seconds{job="backbone",instance="a",network="moved"}'
        values: 0x30
      - series: 'backbone_network_last_heard_timestamp_seconds{job="backbone",instance="b",network="moved"}'
        values: 0+60x30
      - series: 'backbone_unlabelled_last_heard_timestamp_seconds{job="backbone",instance="a"}'
        values: 0x30
      - series: 'backbone_unlabelled_last_heard_timestamp_seconds{job="backbone",instance="b"}'
        values: NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN
    alert_rule_test:
      - eval_time: 15m
        alertname: BackboneNetworkSilent
        exp_alerts: []
      - eval_time: 25m
        alertname: BackboneNetworkSilent
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: quiet }
            exp_annotations:
              summary: quiet has not been heard for 15 minutes
              description: Check its source or producer. If the network is gone, retire it.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network has not been heard for 15 minutes
              description: Check its source or producer. If the network is gone, retire it.

  - name: uncovered for long, but not in passing
    interval: 1m
    input_series:
      - series: 'backbone_network_uncovered_nodes{job="backbone",instance="a",network="farm"}'
        values: 2x20
      - series: 'backbone_network_uncovered_nodes{job="backbone",instance="a",network="passing"}'
        values: 1x5 0x15
      - series: 'backbone_unlabelled_uncovered_nodes{job="backbone",instance="a"}'
        values: 0x4 3x15
    alert_rule_test:
      - eval_time: 9m
        alertname: BackboneUncoveredNodes
        exp_alerts: []
      - eval_time: 12m
        alertname: BackboneUncoveredNodes
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: farm }
            exp_annotations:
              summary: farm has nodes that cannot be covered
              description: They are excluded and have no neighbour that may be chosen. The page marks them.
      - eval_time: 16m
        alertname: BackboneUncoveredNodes
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: farm }
            exp_annotations:
              summary: farm has nodes that cannot be covered
              description: They are excluded and have no neighbour that may be chosen. The page marks them.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network has nodes that cannot be covered
              description: They are excluded and have no neighbour that may be chosen. The page marks them.

  - name: not certified
    interval: 1m
    input_series:
      - series: 'backbone_network_certified{job="backbone",instance="a",network="dense"}'
        values: 0x20
      - series: 'backbone_network_certified{job="backbone",instance="a",network="sparse"}'
        values: 1x20
      - series: 'backbone_unlabelled_certified{job="backbone",instance="a"}'
        values: 1x4 0x15
    alert_rule_test:
      - eval_time: 9m
        alertname: BackboneNotCertified
        exp_alerts: []
      - eval_time: 12m
        alertname: BackboneNotCertified
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: dense }
            exp_annotations:
              summary: dense is not proved within a factor of 2
              description: The set is valid, but the bound is weak. Under --consistency the set is withheld.
      - eval_time: 16m
        alertname: BackboneNotCertified
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: dense }
            exp_annotations:
              summary: dense is not proved within a factor of 2
              description: The set is valid, but the bound is weak. Under --consistency the set is withheld.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network is not proved within a factor of 2
              description: The set is valid, but the bound is weak. Under --consistency the set is withheld.

  - name: high churn
    interval: 1m
    input_series:
      - series: 'backbone_network_churn_share{job="backbone",instance="a",network="flapping"}'
        values: 0.8x25
      - series: 'backbone_network_churn_share{job="backbone",instance="a",network="steady"}'
        values: 0.1x25
      - series: 'backbone_unlabelled_churn_share{job="backbone",instance="a"}'
        values: 0x4 0.6x20
    alert_rule_test:
      - eval_time: 14m
        alertname: BackboneHighChurn
        exp_alerts: []
      - eval_time: 17m
        alertname: BackboneHighChurn
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: flapping }
            exp_annotations:
              summary: flapping replaces over a quarter of its backbone at each snapshot
              description: Raise --slack, or set --quality-margin if links hover around --min-quality.
      - eval_time: 22m
        alertname: BackboneHighChurn
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: flapping }
            exp_annotations:
              summary: flapping replaces over a quarter of its backbone at each snapshot
              description: Raise --slack, or set --quality-margin if links hover around --min-quality.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network replaces over a quarter of its backbone at each snapshot
              description: Raise --slack, or set --quality-margin if links hover around --min-quality.

  - name: lost input shows for an hour, also when it was found before the first scrape
    interval: 1m
    input_series:
      - series: 'backbone_lost_records_total{job="backbone",instance="running"}'
        values: 0x5 7x90
      - series: 'backbone_lost_records_total{job="backbone",instance="restarted"}'
        values: 7x95
      - series: 'process_uptime_seconds{job="backbone",instance="restarted"}'
        values: 10+60x95
      - series: 'backbone_lost_records_total{job="backbone",instance="whole"}'
        values: 0x95
    alert_rule_test:
      - eval_time: 10m
        alertname: BackboneInputLost
        exp_alerts:
          - exp_labels: { severity: critical, job: backbone, instance: running }
            exp_annotations:
              summary: running has lost input, which expired unread
              description: The log and replay --audit give the offsets. Raise the retention of the input topic.
          - exp_labels: { severity: critical, job: backbone, instance: restarted }
            exp_annotations:
              summary: restarted has lost input, which expired unread
              description: The log and replay --audit give the offsets. Raise the retention of the input topic.
      - eval_time: 90m
        alertname: BackboneInputLost
        exp_alerts: []

  - name: a source or target that stays down, but not one that fails briefly
    interval: 1m
    input_series:
      - series: 'backbone_source_up{job="backbone",source="map"}'
        values: 1x3 0x20
      - series: 'backbone_source_up{job="backbone",source="flaky"}'
        values: 1x7 0 0 0 1x10
      - series: 'backbone_target_up{job="backbone",target="hook"}'
        values: 1x3 0x20
      - series: 'backbone_target_up{job="backbone",target="fine"}'
        values: 1x20
    alert_rule_test:
      - eval_time: 10m
        alertname: BackboneSourceDown
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, source: map }
            exp_annotations:
              summary: The source map is down, slow, too large or broken
              description: The page and the log say why.
      - eval_time: 10m
        alertname: BackboneTargetDown
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, target: hook }
            exp_annotations:
              summary: Roles are not reaching hook
              description: The page and the log say why. Delivery goes on from where it stopped.

  - name: nodes that a budget leaves out
    interval: 1m
    input_series:
      - series: 'backbone_network_left_out_nodes{job="backbone",network="tight"}'
        values: 3x20
      - series: 'backbone_network_left_out_nodes{job="backbone",network="ample"}'
        values: 0x20
    alert_rule_test:
      - eval_time: 5m
        alertname: BackboneNodesLeftOut
        exp_alerts: []
      - eval_time: 15m
        alertname: BackboneNodesLeftOut
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: tight }
            exp_annotations:
              summary: tight has nodes that its budget or capacity leaves unserved
              description: Raise --max-members or --capacity. The result lists them as leftOut.

  - name: below redundancy nodes for long, but not in passing
    interval: 1m
    input_series:
      - series: 'backbone_network_below_redundancy_nodes{job="backbone",network="farm"}'
        values: 1x15
      - series: 'backbone_network_below_redundancy_nodes{job="backbone",network="passing"}'
        values: 1x5 0x10
      - series: 'backbone_unlabelled_below_redundancy_nodes{job="backbone"}'
        values: 2x15
    alert_rule_test:
      - eval_time: 12m
        alertname: BackboneBelowRedundancy
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: farm }
            exp_annotations:
              summary: farm has nodes short of redundancy
              description: They have fewer members in reach than --redundancy asks, and no choice gives them more.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network has nodes short of redundancy
              description: They have fewer members in reach than --redundancy asks, and no choice gives them more.

  - name: single points of failure for long, but not in passing
    interval: 1m
    input_series:
      - series: 'backbone_network_single_points_of_failure{job="backbone",network="farm"}'
        values: 1x15
      - series: 'backbone_network_single_points_of_failure{job="backbone",network="passing"}'
        values: 1x5 0x10
      - series: 'backbone_unlabelled_single_points_of_failure{job="backbone"}'
        values: 2x15
    alert_rule_test:
      - eval_time: 12m
        alertname: BackboneSinglePointsOfFailure
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: farm }
            exp_annotations:
              summary: farm has single points of failure
              description: No choice of members makes up for the failure of these nodes. The page rings them.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network has single points of failure
              description: No choice of members makes up for the failure of these nodes. The page rings them.

  - name: split for long, but not in passing
    interval: 1m
    input_series:
      - series: 'backbone_network_split{job="backbone",network="farm"}'
        values: 1x15
      - series: 'backbone_network_split{job="backbone",network="passing"}'
        values: 1x5 0x10
      - series: 'backbone_unlabelled_split{job="backbone"}'
        values: 2x15
    alert_rule_test:
      - eval_time: 12m
        alertname: BackboneSetSplit
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: farm }
            exp_annotations:
              summary: farm has a backbone in several parts
              description: No choice of members connects them. A link or a node between them is missing.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network has a backbone in several parts
              description: No choice of members connects them. A link or a node between them is missing.

  - name: rejected for long, but not in passing
    interval: 1m
    input_series:
      - series: 'backbone_network_rejected{job="backbone",network="farm"}'
        values: 1x15
      - series: 'backbone_network_rejected{job="backbone",network="passing"}'
        values: 1x5 0x10
      - series: 'backbone_unlabelled_rejected{job="backbone"}'
        values: 2x15
    alert_rule_test:
      - eval_time: 12m
        alertname: BackboneSnapshotRejected
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, network: farm }
            exp_annotations:
              summary: farm is on old roles, as its newest snapshot was rejected
              description: The page gives the reason.
          - exp_labels: { severity: warning, job: backbone }
            exp_annotations:
              summary: An unlabelled network is on old roles, as its newest snapshot was rejected
              description: The page gives the reason.

  - name: roles that stay apart, but not those that are always on their way
    interval: 1m
    input_series:
      - series: 'backbone_target_roles_apart_seconds{job="backbone",target="stuck"}'
        values: 0+60x15
      - series: 'backbone_target_roles_apart_seconds{job="backbone",target="busy"}'
        values: 5x15
    alert_rule_test:
      - eval_time: 12m
        alertname: BackboneRolesApart
        exp_alerts:
          - exp_labels: { severity: warning, job: backbone, target: stuck }
            exp_annotations:
              summary: Devices behind stuck have not taken their roles for 10 minutes
              description: The page names the networks and the devices.
