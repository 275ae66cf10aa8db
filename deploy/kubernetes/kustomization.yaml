apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - autoscaler.yaml
images:
  # Set newName and newTag to where you pushed the image.
  - name: facewalk
    newName: facewalk
    newTag: 0.1.0
