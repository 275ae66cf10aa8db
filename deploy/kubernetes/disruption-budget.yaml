apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: facewalk
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: facewalk
