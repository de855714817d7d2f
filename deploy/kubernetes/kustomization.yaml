# Name your brokers, registry and image here, then: kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - service.yaml
  - disruption-budget.yaml
images:
  - name: backbone
    newName: backbone
    newTag: 0.3.0
configMapGenerator:
  - name: backbone
    literals:
      - BACKBONE_BOOTSTRAP_SERVERS=kafka:9092
      - BACKBONE_SCHEMA_REGISTRY_URL=http://schema-registry:8081
