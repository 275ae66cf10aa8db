apiVersion: apps/v1
kind: Deployment
metadata:
  name: facewalk
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: facewalk
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels: *labels
      annotations:
        prometheus.io/scrape: 'true'
        # An annotation cannot carry a key, so this is METRICS_PORT, which needs none and is not in the Service.
        prometheus.io/port: '9464'
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The pause before SIGTERM, DRAIN_TIMEOUT_MS, the hard stop of a job that begins then, and its answer.
      terminationGracePeriodSeconds: 155
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: *labels
      containers:
        - name: facewalk
          image: facewalk
          ports:
            - name: http
              containerPort: 8080
            - name: metrics
              containerPort: 9464
          env:
            - name: METRICS_PORT
              value: '9464'
            - name: DRAIN_TIMEOUT_MS
              value: '30000'
            - name: API_KEYS
              valueFrom:
                secretKeyRef:
                  name: facewalk
                  key: api-keys
                  optional: true
          # The defaults of WORKERS and MAX_MEMORY_MB follow these limits.
          resources:
            requests:
              cpu: '2'
              memory: 4Gi
            limits:
              cpu: '2'
              memory: 4Gi
          startupProbe:
            httpGet:
              path: /health
              port: http
            periodSeconds: 1
            failureThreshold: 30
          livenessProbe:
            httpGet:
              path: /health
              port: http
            timeoutSeconds: 2
          readinessProbe:
            httpGet:
              path: /ready
              port: http
            periodSeconds: 2
          lifecycle:
            preStop:
              # Requests keep coming until every node has heard that the pod is going.
              exec:
                command: [sleep, '5']
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
