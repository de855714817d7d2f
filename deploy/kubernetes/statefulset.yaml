apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: backbone
  labels:
    app.kubernetes.io/name: backbone
spec:
  # More replicas than the input topic has partitions would stand idle.
  replicas: 2
  serviceName: backbone-pods
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: backbone
  template:
    metadata:
      labels:
        app.kubernetes.io/name: backbone
    spec:
      automountServiceAccountToken: false
      # Otherwise the Service sets BACKBONE_PORT to a URL.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: backbone
          image: backbone
          args: [run]
          env:
            # A snapshot at the default limits needs this much. With lower limits, less will do.
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx2g
          envFrom:
            - configMapRef:
                name: backbone
            # Credentials, such as BACKBONE_KAFKA_SASL_JAAS_CONFIG. The page and its API stay
            # closed until this has a BACKBONE_HTTP_PASSWORD or a BACKBONE_HTTP_TOKEN.
            - secretRef:
                name: backbone
                optional: true
          ports:
            - name: http
              containerPort: 8080
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 5
            failureThreshold: 24
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 15
            timeoutSeconds: 5
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests:
              cpu: 500m
              memory: 3Gi
            limits:
              cpu: "2"
              memory: 3Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: state
              mountPath: /var/lib/backbone
            # RocksDB and the compression codecs unpack their native libraries here.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 256Mi
  # A copy of what the changelog topic holds. It only makes restarts quick.
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 5Gi
