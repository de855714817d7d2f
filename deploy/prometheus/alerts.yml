# Each alert about a network has a second half for the networks past --max-network-labels,
# which share the backbone_unlabelled_* gauges. It fires without a network label.
groups:
  - name: backbone-processor
    rules:
      - alert: BackboneStalled
        expr: |
          backbone_live == 0
          or backbone_ready == 0
          or up{job="backbone"} == 0
          or absent(up{job="backbone"})
          or (
            backbone_lag_records > 0
            and sum without (outcome) (rate(backbone_snapshots_total[5m])) == 0
          )
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: '{{ or $labels.instance "Backbone" }} is not processing snapshots'
          description: /health/ready gives the reason. If nothing answers, the process is down.

      - alert: BackboneLagging
        expr: |
          backbone_lag_records > 1000
          or histogram_quantile(0.95, rate(backbone_delay_seconds_bucket[5m])) > 60
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} is over 1,000 records or a minute behind"
          description: Add cores or instances, or lower --effort.

      - alert: BackboneRejections
        expr: sum by (job, reason) (increase(backbone_rejections_total[10m])) > 0
        labels:
          severity: warning
        annotations:
          summary: "Snapshots are being rejected as {{ $labels.reason }}"
          description: The page lists the latest. The rejection topic has their bytes.

      # A loss is often found at the start, before the first scrape, and is then no increase.
      - alert: BackboneInputLost
        expr: |
          increase(backbone_lost_records_total[1h]) > 0
          or (backbone_lost_records_total > 0 and process_uptime_seconds < 3600)
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has lost input, which expired unread"
          description: The log and replay --audit give the offsets. Raise the retention of the input topic.

      - alert: BackboneSourceDown
        expr: backbone_source_up == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The source {{ $labels.source }} is down, slow, too large or broken"
          description: The page and the log say why.

      - alert: BackboneTargetDown
        expr: backbone_target_up == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Roles are not reaching {{ $labels.target }}"
          description: The page and the log say why. Delivery goes on from where it stopped.

      - alert: BackboneRolesApart
        expr: backbone_target_roles_apart_seconds > 600
        labels:
          severity: warning
        annotations:
          summary: "Devices behind {{ $labels.target }} have not taken their roles for 10 minutes"
          description: The page names the networks and the devices.

  - name: backbone-networks
    rules:
      - alert: BackboneNetworkSilent
        expr: |
          time() - max by (job, network) (backbone_network_last_heard_timestamp_seconds) > 900
          or time() - min by (job) (backbone_unlabelled_last_heard_timestamp_seconds) > 900
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} has not been heard for 15 minutes'
          description: Check its source or producer. If the network is gone, retire it.

      - alert: BackboneUncoveredNodes
        expr: |
          max by (job, network) (backbone_network_uncovered_nodes) > 0
          or sum by (job) (backbone_unlabelled_uncovered_nodes) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} has nodes that cannot be covered'
          description: They are excluded and have no neighbour that may be chosen. The page marks them.

      - alert: BackboneNodesLeftOut
        expr: |
          max by (job, network) (backbone_network_left_out_nodes) > 0
          or sum by (job) (backbone_unlabelled_left_out_nodes) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} has nodes that its budget or capacity leaves unserved'
          description: Raise --max-members or --capacity. The result lists them as leftOut.

      - alert: BackboneBelowRedundancy
        expr: |
          max by (job, network) (backbone_network_below_redundancy_nodes) > 0
          or sum by (job) (backbone_unlabelled_below_redundancy_nodes) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} has nodes short of redundancy'
          description: They have fewer members in reach than --redundancy asks, and no choice gives them more.

      - alert: BackboneSinglePointsOfFailure
        expr: |
          max by (job, network) (backbone_network_single_points_of_failure) > 0
          or sum by (job) (backbone_unlabelled_single_points_of_failure) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} has single points of failure'
          description: No choice of members makes up for the failure of these nodes. The page rings them.

      - alert: BackboneSetSplit
        expr: |
          max by (job, network) (backbone_network_split) > 0
          or sum by (job) (backbone_unlabelled_split) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} has a backbone in several parts'
          description: No choice of members connects them. A link or a node between them is missing.

      - alert: BackboneSnapshotRejected
        expr: |
          max by (job, network) (backbone_network_rejected) > 0
          or sum by (job) (backbone_unlabelled_rejected) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} is on old roles, as its newest snapshot was rejected'
          description: The page gives the reason.

      - alert: BackboneNotCertified
        expr: |
          min by (job, network) (backbone_network_certified) == 0
          or min by (job) (backbone_unlabelled_certified) == 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} is not proved within a factor of 2'
          description: The set is valid, but the bound is weak. Under --consistency the set is withheld.

      - alert: BackboneHighChurn
        expr: |
          max by (job, network) (backbone_network_churn_share) > 0.5
          or max by (job) (backbone_unlabelled_churn_share) > 0.5
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.network "An unlabelled network" }} replaces over a quarter of its backbone at each snapshot'
          description: Raise --slack, or set --quality-margin if links hover around --min-quality.
