apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: backbone
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: backbone
